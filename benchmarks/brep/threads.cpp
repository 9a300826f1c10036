#include "benchmarks/brep/threads.hpp"

#include "benchmarks/brep/runs.hpp"

namespace millfield::brep {

bench::Sheet parallel_gain(const std::vector<Event>& events, double limit_s,
                           const std::filesystem::path& scratch) {
    bench::Sheet sheet{"Elapsed time, for as many moves as both modes cut within the limit.",
                       {"Job", "Method", "Moves", "One thread (s)", "All threads (s)", "Gain"}};
    for (const Event& event : events) {
        Method method = event.methods.front();
        const double share_s = event.heat_share * limit_s;
        const std::vector<Cost> serial = run_theirs(event, method, share_s, scratch).records;
        method.parallel = true;
        const std::vector<Cost> parallel = run_theirs(event, method, share_s, scratch).records;
        const std::size_t shared = std::min(serial.size(), parallel.size());
        if (shared == 0) continue;
        const Cost& one = serial[shared - 1];
        const Cost& all = parallel[shared - 1];
        sheet.rows.push_back({event.name, method.name(), one.moves, one.wall_s, all.wall_s,
                              one.wall_s / all.wall_s});
    }
    return sheet;
}

}  // namespace millfield::brep
