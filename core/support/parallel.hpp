#pragma once

// All threading goes through here, which keeps TBB's headers out of every other file.

#include <cstddef>
#include <functional>

namespace millfield {

/// Calls `body(i)` for each i below `count`, each call a task. Rethrows what a call throws.
void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body);

/// A fixed division of `count` items into runs of `size`. It does not depend on the number of
/// threads, so neither does a result that is put together from its chunks in order.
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

/// How many threads work started from here may use.
[[nodiscard]] int thread_count();

}  // namespace millfield
