#include "benchmarks/brep/timed_runs.hpp"

#include <fmt/core.h>

#include <BinTools.hxx>
#include <stdexcept>

#include "core/support/parallel.hpp"
#include "octree/mill.hpp"

namespace millfield::brep {
namespace {

/// The limit on Millfield's CPU time, which only a hang would reach.
constexpr double our_limit_s = 60;
/// A run takes milliseconds or less, so it is repeated for this long to get a mean.
constexpr double repeat_for_s = 0.1;

std::string solid_file(const std::filesystem::path& scratch, std::size_t moves) {
    return scratch / fmt::format("{}.brep", moves);
}

MillfieldCost time_milling(const Stock& stock, const Toolpath& path) {
    Progress progress;
    const ResourceMeter first;
    const Workpiece part = mill(stock, path, progress);
    const CutCost cost{path.moves.size(), first.cpu_s(), first.wall_s(), first.peak_mb()};
    const ResourceMeter again;
    int runs = 0;
    for (; again.cpu_s() < repeat_for_s; ++runs) std::ignore = mill(stock, path, progress);
    return {cost, again.cpu_s() / runs};
}

}  // namespace

ChildResult<CutCost> time_open_cascade(const ComparedJob& job, const BooleanMethod& method,
                                       double limit_s, const std::filesystem::path& scratch) {
    return run_in_child<CutCost>(limit_s, [&](const auto& send) {
        const ResourceMeter whole;
        TopoDS_Shape part = block_of(job.stock);
        for (CutCost cost; cost.moves < job.path.moves.size();) {
            const MoveRange moves{cost.moves,
                                  std::min(cost.moves + method.batch, job.path.moves.size())};
            const ResourceMeter step;
            part = subtract(part, job.stock, job.path, moves, method);
            cost = {moves.last, cost.cpu_s + step.cpu_s(), cost.wall_s + step.wall_s(),
                    whole.peak_mb()};
            if (!BinTools::Write(part, solid_file(scratch, cost.moves).c_str()))
                throw std::runtime_error("the solid could not be saved");
            send(cost);
        }
    });
}

TopoDS_Shape saved_solid(const std::filesystem::path& scratch, std::size_t moves) {
    TopoDS_Shape solid;
    if (!BinTools::Read(solid, solid_file(scratch, moves).c_str()))
        throw std::runtime_error("the solid could not be read");
    return solid;
}

MillfieldCost time_millfield(const JobPrefix& prefix) {
    const ChildResult<MillfieldCost> result =
        run_in_child<MillfieldCost>(our_limit_s, [&](const auto& send) {
            with_threads(1, [&] { send(time_milling(prefix.stock, prefix.cut_path())); });
        });
    if (result.records.empty())
        throw std::runtime_error(fmt::format("Millfield {}", name_of(result.exit)));
    return result.records.front();
}

}  // namespace millfield::brep
