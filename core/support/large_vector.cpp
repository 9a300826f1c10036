#include "core/support/large_vector.hpp"

#include <sys/mman.h>

#include <memory>

#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t huge_page_bytes = std::size_t{2} << 20U;

std::align_val_t alignment_for(std::size_t bytes) {
    return std::align_val_t{bytes >= huge_page_bytes ? huge_page_bytes : alignof(std::max_align_t)};
}

}  // namespace

void* allocate_large(std::size_t bytes) {
    void* memory = ::operator new(bytes, alignment_for(bytes));
#ifdef MADV_HUGEPAGE
    if (bytes >= huge_page_bytes) madvise(memory, bytes, MADV_HUGEPAGE);
#endif
    return memory;
}

void touch_pages(void* memory, std::size_t bytes) {
    constexpr std::size_t page_bytes = 4096;
    parallel_for(bytes / huge_page_bytes, [&](std::size_t chunk) {
        for (std::size_t at = 0; at < huge_page_bytes; at += page_bytes)
            static_cast<char*>(memory)[chunk * huge_page_bytes + at] = 0;
    });
}

void release_pages(void* memory, std::size_t bytes) {
    if (std::align(huge_page_bytes, huge_page_bytes, memory, bytes) != nullptr)
        madvise(memory, bytes / huge_page_bytes * huge_page_bytes, MADV_DONTNEED);
}

void free_large(void* memory, std::size_t bytes) noexcept {
    ::operator delete(memory, alignment_for(bytes));
}

}  // namespace millfield
