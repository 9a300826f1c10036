#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace millfield {

[[nodiscard]] void* allocate_large(std::size_t bytes);
void free_large(void* memory, std::size_t bytes) noexcept;

/// Has all threads fault in fresh memory that one is about to fill. It overwrites some bytes.
void touch_pages(void* memory, std::size_t bytes);

/// Asks for huge pages, and leaves new elements uninitialised so that the threads that fill an
/// array are the first to touch it. Page faults are otherwise the largest serial cost of a run.
template <class T>
struct LargeAllocator {
    using value_type = T;

    LargeAllocator() = default;
    template <class U>
    explicit LargeAllocator(const LargeAllocator<U>& /*other*/) {}

    [[nodiscard]] T* allocate(std::size_t count) {
        return static_cast<T*>(allocate_large(count * sizeof(T)));
    }
    void deallocate(T* memory, std::size_t count) noexcept {
        free_large(memory, count * sizeof(T));
    }
    template <class U>
    void construct(U* place) {
        ::new (static_cast<void*>(place)) U;
    }
    bool operator==(const LargeAllocator&) const = default;
};

/// For arrays with an element for every move. `resize` does not zero.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace millfield
