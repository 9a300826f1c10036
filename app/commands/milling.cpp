#include "app/commands/milling.hpp"
#include "core/support/stopwatch.hpp"

namespace millfield {

Milled mill_job(const Job& job, Console& console) {
    Stopwatch watch;
    History history = history_of(job, console.warnings(), console.progress());
    console.print_warnings();
    const double read_s = watch.lap();
    PreparedJob work = work_of(std::move(history), job, console.progress());
    Workpiece part = mill(work, console.progress());
    return {std::move(work), std::move(part), read_s, watch.lap()};
}

}  // namespace millfield
