#pragma once

// Parallel loops, and the number of threads. All threading goes through here and task_group.hpp,
// which keeps TBB's headers out of every other file.

#include <cstddef>
#include <functional>

namespace millfield {

/// Calls `body(i)` for each i below `count`, in parallel, and rethrows what a call throws. Each
/// call is a task of its own, so give it a chunk of items and not a single cheap one.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// A division of `items` items into chunks of `size`, of which the last may be shorter. It does not
/// depend on the number of threads, so neither does a result that is put together from its chunks
/// in order.
struct Chunks {
    std::size_t items = 0;
    std::size_t size = 1;

    [[nodiscard]] std::size_t count() const { return (items + size - 1) / size; }
    [[nodiscard]] std::size_t begin(std::size_t chunk) const { return chunk * size; }
    [[nodiscard]] std::size_t end(std::size_t chunk) const {
        return begin(chunk + 1) < items ? begin(chunk + 1) : items;
    }
};

/// Runs `work` with at most `threads` threads, the caller's among them.
void with_threads(int threads, const std::function<void()>& work);

/// The number of threads that work started by the caller may use.
[[nodiscard]] int thread_count();

}  // namespace millfield
