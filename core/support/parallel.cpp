#include "core/support/parallel.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <oneapi/tbb/task_group.h>

namespace millfield {

void parallel_for(std::size_t count, const std::function<void(std::size_t)>& body) {
    if (count == 1) {
        body(0);
        return;
    }
    // In a context bound to its caller's, an exception elsewhere would make this loop return early
    // and in silence, and the caller would go on with results that were never written.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, body, tbb::simple_partitioner(), context);
}

void with_threads(int threads, const std::function<void()>& work) {
    const tbb::global_control limit(tbb::global_control::max_allowed_parallelism, threads);
    tbb::task_arena(threads).execute(work);
}

int thread_count() {
    return tbb::this_task_arena::max_concurrency();
}

}  // namespace millfield
