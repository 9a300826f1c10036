#pragma once

// A std::vector for arrays of many megabytes, which is cheaper to allocate and to fill in parallel.

#include <cstddef>
#include <new>
#include <vector>

namespace millfield {

/// The memory of LargeAllocator. A block of 2 MB or more is aligned for huge pages.
[[nodiscard]] void* allocate_large(std::size_t bytes);
void free_large(void* memory, std::size_t bytes) noexcept;

/// Makes all threads share the page faults of fresh memory that one thread is about to fill. It
/// overwrites some of the bytes.
void touch_pages(void* memory, std::size_t bytes);

/// Gives the memory of a range back to the system, as far as it fills whole huge pages. The range
/// can be written again, but its contents are lost.
void release_pages(void* memory, std::size_t bytes);

/// An allocator that asks for huge pages, and leaves new elements uninitialised so that the threads
/// that fill an array are the first to touch it. Page faults are otherwise the largest serial cost
/// of a run.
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

/// A vector for arrays with an element for every move, pixel or byte. `resize` does not set new
/// elements to zero.
template <class T>
using LargeVector = std::vector<T, LargeAllocator<T>>;

}  // namespace millfield
