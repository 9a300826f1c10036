#include "benchmarks/brep/runs.hpp"

#include <fmt/core.h>

#include <BinTools.hxx>
#include <stdexcept>

#include "core/support/parallel.hpp"
#include "octree/mill.hpp"

namespace millfield::brep {
namespace {

constexpr double our_limit_s = 60;
constexpr double repeat_for_s = 0.1;

std::string solid_file(const std::filesystem::path& scratch, std::size_t moves) {
    return scratch / fmt::format("{}.brep", moves);
}

OurCost time_milling(const Stock& stock, const Toolpath& path) {
    Progress progress;
    const Meter first;
    const Workpiece part = mill(stock, path, progress);
    const Cost cost{path.moves.size(), first.cpu_s(), first.wall_s(), first.peak_mb()};
    const Meter again;
    int runs = 0;
    for (; again.cpu_s() < repeat_for_s; ++runs) std::ignore = mill(stock, path, progress);
    return {cost, again.cpu_s() / runs};
}

}  // namespace

Outcome<Cost> run_theirs(const Event& event, const Method& method, double limit_s,
                         const std::filesystem::path& scratch) {
    return run_apart<Cost>(limit_s, [&](const auto& send) {
        const Meter whole;
        TopoDS_Shape part = block_of(event.stock);
        for (Cost cost; cost.moves < event.path.moves.size();) {
            const MoveRange moves{cost.moves,
                                  std::min(cost.moves + method.batch, event.path.moves.size())};
            const Meter step;
            part = subtract(part, event.stock, event.path, moves, method);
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

OurCost run_ours(const Stage& stage) {
    const Outcome<OurCost> outcome = run_apart<OurCost>(our_limit_s, [&](const auto& send) {
        with_threads(1, [&] { send(time_milling(stage.stock, stage.cut_path())); });
    });
    if (outcome.records.empty())
        throw std::runtime_error(fmt::format("Millfield {}", name_of(outcome.ending)));
    return outcome.records.front();
}

}  // namespace millfield::brep
