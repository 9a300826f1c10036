#include "benchmarks/brep/contest.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/support/parallel.hpp"

namespace millfield::brep {
namespace {

constexpr double check_limit_s = 60;
/// From one milestone's moves to the next one's.
constexpr double milestone_ratio = 1.5;
constexpr std::size_t first_milestone = 4;
/// From one full run's batch to the next one's.
constexpr std::size_t batch_ratio = 3;

/// Runs one method, and checks the solids that it leaves.
class Steward {
public:
    Steward(const Event& event, const Method& method, double limit_s, std::filesystem::path scratch)
        : event_(event),
          scratch_(std::move(scratch)),
          attempt_{method, limit_s, run_theirs(event, method, limit_s, scratch_)} {
        tell(costs().empty() ? 0 : costs().back().moves, name_of(attempt_.run.ending));
        find_reach();
    }

    [[nodiscard]] const Attempt& attempt() const { return attempt_; }

    /// Adds milestones all along the run, and to each our own cost and the sections.
    [[nodiscard]] const Attempt& survey() {
        double next = first_milestone;
        for (std::size_t index = 0; index < costs().size(); ++index) {
            const auto moves = static_cast<double>(costs()[index].moves);
            if (moves < next) continue;
            agrees_at(index);
            next = moves * milestone_ratio;
        }
        for (auto& [index, milestone] : attempt_.milestones) {
            const Stage stage = stage_at(index);
            milestone.ours = run_ours(stage);
            if (milestone.agrees()) milestone.sections = checked(check_sections, stage);
        }
        return attempt_;
    }

private:
    [[nodiscard]] const std::vector<Cost>& costs() const { return attempt_.run.records; }
    [[nodiscard]] Stage stage_at(std::size_t index) const {
        return {event_.stock, event_.path, costs()[index].moves};
    }

    void tell(std::size_t moves, std::string_view news) const {
        fmt::print(stderr, "{} ({}), after {} moves: {}\n", event_.name, attempt_.method.name(),
                   moves, news);
    }

    template <class Check>
    Outcome<Check> checked(Check (*check)(const TopoDS_Shape&, const Stage&),
                           const Stage& stage) const {
        return run_apart<Check>(check_limit_s, [&](const auto& send) {
            with_threads(1, [&] { send(check(saved_solid(scratch_, stage.moves), stage)); });
        });
    }

    bool agrees_at(std::size_t index) {
        const auto [entry, is_new] = attempt_.milestones.try_emplace(index);
        Milestone& milestone = entry->second;
        if (is_new) {
            milestone = {costs()[index], checked(check_solid, stage_at(index))};
            if (!milestone.agrees()) tell(milestone.theirs.moves, milestone.verdict());
        }
        return milestone.agrees();
    }

    /// If the last solid does not agree, bisects for the first such, to a twentieth of the run.
    void find_reach() {
        std::size_t bad = costs().size();
        if (bad == 0 || agrees_at(bad - 1)) return;
        for (std::size_t good = 0; bad - good > 1 + costs().size() / 20;) {
            const std::size_t middle = (good + bad) / 2;
            (agrees_at(middle - 1) ? good : bad) = middle;
        }
    }

    const Event& event_;
    std::filesystem::path scratch_;
    Attempt attempt_;
};

}  // namespace

bool Milestone::agrees() const {
    if (solid.records.empty()) return false;
    const SolidCheck& check = solid.records.front();
    return check.is_valid && check.point_disputes.count() + check.volume_disputes.count() == 0;
}

std::string Milestone::verdict() const {
    if (agrees()) return "agrees";
    if (solid.records.empty()) return fmt::format("its check {}", name_of(solid.ending));
    const SolidCheck& check = solid.records.front();
    if (!check.is_valid) return "invalid";
    const bool by_points = check.point_disputes.count() > 0;
    const Disputes& disputes = by_points ? check.point_disputes : check.volume_disputes;
    const char* loser = disputes.ours_wrong > 0 ? "MILLFIELD is wrong" : "wrong";
    if (!by_points) return fmt::format("{} in volume", loser);
    return fmt::format("{} on {} of the rays", loser,
                       disputes.ours_wrong > 0 ? disputes.ours_wrong : disputes.theirs_wrong);
}

Cost Attempt::reach() const {
    Cost latest;
    for (const auto& [index, milestone] : milestones) {
        if (milestone.agrees()) latest = milestone.theirs;
    }
    return latest;
}

Contest hold_contest(const Event& event, double limit_s, const std::filesystem::path& scratch) {
    std::vector<Attempt> heats;
    heats.reserve(event.methods.size());
    for (const Method& method : event.methods)
        heats.push_back(Steward(event, method, event.heat_share * limit_s, scratch).attempt());
    const auto merit = [](const Attempt& attempt) {
        return std::pair(attempt.reach().moves, -attempt.reach().cpu_s);
    };
    const auto run_in_full = [&](const Method& method) -> Attempt {
        return Steward(event, method, event.final_share * limit_s, scratch).survey();
    };
    Attempt final = run_in_full(std::ranges::max_element(heats, {}, merit)->method);
    // Each Boolean costs more as the solid grows, so a long run may want larger batches than a
    // heat.
    for (bool gains = true; gains && final.run.ending == Ending::timed_out;) {
        Method larger = final.method;
        larger.batch *= batch_ratio;
        Attempt next = run_in_full(larger);
        gains = merit(next) > merit(final);
        if (gains) std::swap(final, next);
        heats.push_back(std::move(next));
    }
    return {std::move(heats), std::move(final)};
}

}  // namespace millfield::brep
