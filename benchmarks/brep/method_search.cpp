#include "benchmarks/brep/method_search.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/parallel.hpp"

namespace millfield::brep {
namespace {

/// The limit on the CPU time of one check of a solid.
constexpr double check_limit_s = 60;
/// Along a full run, each solid that is checked has this many times the moves of the one before.
constexpr double check_spacing_ratio = 1.5;
constexpr std::size_t first_checked_moves = 4;
/// After a full run has timed out, the next has a batch that is this many times as large.
constexpr std::size_t batch_ratio = 3;

/// Runs one method, and checks the solids that it leaves.
class RunChecker {
public:
    RunChecker(const ComparedJob& job, const BooleanMethod& method, double limit_s,
               std::filesystem::path scratch)
        : job_(job),
          scratch_(std::move(scratch)),
          run_{method, limit_s, time_open_cascade(job, method, limit_s, scratch_)} {
        log(costs().empty() ? 0 : costs().back().moves, name_of(run_.timings.exit));
        find_last_agreeing();
    }

    [[nodiscard]] const MethodRun& run() const { return run_; }

    /// Checks solids all along the run, and adds to each our own cost and the check of sections.
    [[nodiscard]] const MethodRun& check_throughout() {
        double next = first_checked_moves;
        for (std::size_t index = 0; index < costs().size(); ++index) {
            const auto moves = static_cast<double>(costs()[index].moves);
            if (moves < next) continue;
            agrees_at(index);
            next = moves * check_spacing_ratio;
        }
        for (auto& [index, checked] : run_.solids) {
            const JobPrefix prefix = prefix_at(index);
            checked.ours = time_millfield(prefix);
            if (checked.agrees()) checked.sections = run_check(check_sections, prefix);
        }
        return run_;
    }

private:
    [[nodiscard]] const std::vector<CutCost>& costs() const { return run_.timings.records; }
    [[nodiscard]] JobPrefix prefix_at(std::size_t index) const {
        return {job_.stock, job_.path, costs()[index].moves};
    }

    void log(std::size_t moves, std::string_view message) const {
        fmt::print(stderr, "{} ({}), after {} moves: {}\n", job_.name, run_.method.name(), moves,
                   message);
    }

    template <class Check>
    ChildResult<Check> run_check(Check (*check)(const TopoDS_Shape&, const JobPrefix&),
                                 const JobPrefix& prefix) const {
        return run_in_child<Check>(check_limit_s, [&](const auto& send) {
            with_threads(1, [&] { send(check(saved_solid(scratch_, prefix.moves), prefix)); });
        });
    }

    bool agrees_at(std::size_t index) {
        const auto [entry, is_new] = run_.solids.try_emplace(index);
        CheckedSolid& checked = entry->second;
        if (is_new) {
            checked = {costs()[index], run_check(check_solid, prefix_at(index))};
            if (!checked.agrees()) log(checked.theirs.moves, checked.verdict());
        }
        return checked.agrees();
    }

    /// Checks the last solid. If that does not agree, bisects to the last one that does, to within
    /// a twentieth of the run.
    void find_last_agreeing() {
        std::size_t bad = costs().size();
        if (bad == 0 || agrees_at(bad - 1)) return;
        for (std::size_t good = 0; bad - good > 1 + costs().size() / 20;) {
            const std::size_t middle = (good + bad) / 2;
            (agrees_at(middle - 1) ? good : bad) = middle;
        }
    }

    const ComparedJob& job_;
    std::filesystem::path scratch_;
    MethodRun run_;
};

}  // namespace

bool CheckedSolid::agrees() const {
    if (solid.records.empty()) return false;
    const SolidCheck& check = solid.records.front();
    return check.is_valid &&
           check.point_disagreements.count() + check.volume_disagreements.count() == 0;
}

std::string CheckedSolid::verdict() const {
    if (agrees()) return "agrees";
    if (solid.records.empty()) return fmt::format("its check {}", name_of(solid.exit));
    const SolidCheck& check = solid.records.front();
    if (!check.is_valid) return "invalid";
    const bool by_points = check.point_disagreements.count() > 0;
    const Disagreements& disagreements =
        by_points ? check.point_disagreements : check.volume_disagreements;
    const char* blame = disagreements.ours_wrong > 0 ? "MILLFIELD is wrong" : "wrong";
    if (!by_points) return fmt::format("{} in volume", blame);
    return fmt::format(
        "{} on {} of the rays", blame,
        disagreements.ours_wrong > 0 ? disagreements.ours_wrong : disagreements.theirs_wrong);
}

CutCost MethodRun::last_agreeing() const {
    CutCost latest;
    for (const auto& [index, checked] : solids) {
        if (checked.agrees()) latest = checked.theirs;
    }
    return latest;
}

MethodSearch search_methods(const ComparedJob& job, double limit_s,
                            const std::filesystem::path& scratch) {
    std::vector<MethodRun> others;
    others.reserve(job.methods.size());
    for (const BooleanMethod& method : job.methods)
        others.push_back(RunChecker(job, method, job.trial_share * limit_s, scratch).run());
    const auto rank = [](const MethodRun& run) {
        return std::pair(run.last_agreeing().moves, -run.last_agreeing().cpu_s);
    };
    const auto run_in_full = [&](const BooleanMethod& method) -> MethodRun {
        return RunChecker(job, method, job.full_run_share * limit_s, scratch).check_throughout();
    };
    MethodRun best = run_in_full(std::ranges::max_element(others, {}, rank)->method);
    // Each Boolean costs more as the solid grows, so a long run may want larger batches than a
    // trial.
    for (bool gains = true; gains && best.timings.exit == ExitKind::timed_out;) {
        BooleanMethod larger = best.method;
        larger.batch *= batch_ratio;
        MethodRun next = run_in_full(larger);
        gains = rank(next) > rank(best);
        if (gains) std::swap(best, next);
        others.push_back(std::move(next));
    }
    return {std::move(others), std::move(best)};
}

}  // namespace millfield::brep
