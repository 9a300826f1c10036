#include "benchmarks/brep/parallel_mode.hpp"

#include "benchmarks/brep/timed_runs.hpp"

namespace millfield::brep {

bench::ResultTable parallel_gain(const std::vector<ComparedJob>& jobs, double limit_s,
                                 const std::filesystem::path& scratch) {
    bench::ResultTable table{
        "Elapsed time, for as many moves as both modes cut within the limit.",
        {"Job", "Method", "Moves", "One thread (s)", "All threads (s)", "Gain"}};
    for (const ComparedJob& job : jobs) {
        BooleanMethod method = job.methods.front();
        const double share_s = job.trial_share * limit_s;
        const std::vector<CutCost> serial =
            time_open_cascade(job, method, share_s, scratch).records;
        method.parallel = true;
        const std::vector<CutCost> parallel =
            time_open_cascade(job, method, share_s, scratch).records;
        const std::size_t shared = std::min(serial.size(), parallel.size());
        if (shared == 0) continue;
        const CutCost& one = serial[shared - 1];
        const CutCost& all = parallel[shared - 1];
        table.rows.push_back(
            {job.name, method.name(), one.moves, one.wall_s, all.wall_s, one.wall_s / all.wall_s});
    }
    return table;
}

}  // namespace millfield::brep
