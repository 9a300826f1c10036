#include "analysis/collisions/collisions.hpp"

#include <algorithm>
#include <map>

#include "analysis/collisions/cleared_heights.hpp"
#include "analysis/collisions/move_checker.hpp"
#include "core/support/parallel.hpp"
#include "octree/mill.hpp"

namespace millfield {
namespace {

/// The moves of a round share one state of the material. Longer rounds have more to cut in each
/// search, and shorter ones more batches to cut. Long moves count for more, by the tool's radius.
constexpr double round_weight = 1024;
constexpr double weight_per_radius = 2;
constexpr double heaviest_move = 32;
constexpr std::size_t errands_per_round = 16;
/// A long job may spend the budget for sizing once more for each so many moves.
constexpr std::size_t moves_per_budget = 500'000;

/// Longer than the way from any tip to anything that the tool could meet.
double endless_length_in(const CollisionScene& setup) {
    Box all = setup.blank.bounds();
    for (const Workpiece& fixture : setup.fixtures) all.extend(fixture.bounds());
    for (const Move& move : setup.operation.path.moves) all.extend(move.end);
    return 2 * all.sizes().norm();
}

bool is_worse(const Finding& one, const Finding& other) {
    return std::tuple(one.move, one.kind, one.near_miss, -one.depth) <
           std::tuple(other.move, other.kind, other.near_miss, -other.depth);
}

/// Goes through a job in rounds of moves. Material only ever shrinks, so it is cut up to a round
/// only when that round does not clear what is there already.
class Patrol {
public:
    Patrol(const CollisionScene& setup, const CollisionRules& rules,
           std::vector<Question> questions, Progress& progress)
        : setup_(setup),
          path_(setup.operation.path),
          rules_(rules),
          questions_(std::move(questions)),
          progress_(progress),
          material_(setup.blank) {
        const double endless = endless_length_in(setup);
        for (const Tool& tool : path_.cutters)
            kits_.emplace_back(tool, setup.operation.default_length, endless);
    }

    /// Passes over the feed moves with a stopped spindle.
    void look_at_rapids_only() { rapids_only_ = true; }

    Collisions run() {
        if (!rapids_only_) retraced_ = retraced_heights(path_, kits_);
        for (MoveRange round; round.last < path_.moves.size();) {
            round = round_from(round.last);
            const std::optional<std::uint32_t> cutter = path_.setting_of(round.first).cutter;
            if (cutter && !kits_[*cutter].parts().flutes.empty()) patrol(round, *cutter);
            progress_.advance(static_cast<double>(round.last - round.first) /
                              static_cast<double>(path_.moves.size()));
        }
        for (auto& [cutter, lengths] : lengths_) {
            lengths.stick_out = std::max(lengths.stick_out, lengths.flute_length.value_or(0));
            found_.lengths.push_back(lengths);
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] MoveRange round_from(std::size_t first) const {
        const std::optional<std::uint32_t> cutter = path_.setting_of(first).cutter;
        const double per_mm = cutter ? 2 * weight_per_radius / path_.cutters[*cutter].diameter : 0;
        std::size_t move = first;
        for (double weight = 0; weight < round_weight && move < path_.moves.size() &&
                                path_.setting_of(move).cutter == cutter;
             ++move) {
            const double length = (path_.moves[move].end - path_.start_of(move)).norm();
            weight += std::min(1 + per_mm * length + 4 * path_.bend_rad_of(move), heaviest_move);
        }
        return {first, move};
    }

    [[nodiscard]] bool is_wanted(FindingKind kind) const {
        return std::ranges::count(found_.truncated_kinds, kind) == 0 &&
               (!rapids_only_ || kind == FindingKind::rapid);
    }

    [[nodiscard]] bool is_in_a_hurry() const {
        return sizing_cells_ >
               rules_.max_sizing_cells * (1 + path_.moves.size() / moves_per_budget);
    }

    void add_errands(const Errand& whole, std::vector<Errand>& errands) const {
        const std::size_t count = whole.moves.last - whole.moves.first;
        const Chunks runs{count, (count + errands_per_round - 1) / errands_per_round};
        for (std::size_t run = 0; run < runs.count(); ++run) {
            Errand errand = whole;
            errand.moves = {whole.moves.first + runs.begin(run), whole.moves.first + runs.end(run)};
            errand.moves = errand.moves_of_concern(path_);
            if (!errand.moves.is_empty()) errands.push_back(std::move(errand));
        }
    }

    [[nodiscard]] std::vector<Errand> errands_for(MoveRange round,
                                                  const ToolLengths& lengths) const {
        std::vector<Errand> errands;
        for (const Question question : questions_) {
            Errand errand{question, round};
            errand.retraced = retraced_;
            errand.in_a_hurry = is_in_a_hurry();
            errand.near_misses = !found_.near_misses_truncated;
            errand.rapids = is_wanted(FindingKind::rapid);
            errand.stopped_cuts = is_wanted(FindingKind::spindle_off);
            errand.length = question == Question::stick_out ? lengths.stick_out
                                                            : lengths.flute_length.value_or(0);
            const bool passed_over =
                (question == Question::flute_length && !lengths.flute_length) ||
                (question == Question::shank && !is_wanted(FindingKind::shank)) ||
                (question == Question::holder && !is_wanted(FindingKind::holder));
            if (!passed_over) add_errands(errand, errands);
            if (question == Question::flute_length ||
                (question != Question::stick_out && !is_wanted(FindingKind::fixture)))
                continue;
            for (errand.fixture = 0; errand.fixture < setup_.fixtures.size(); ++*errand.fixture)
                add_errands(errand, errands);
        }
        return errands;
    }

    void patrol(MoveRange round, std::uint32_t cutter) {
        const ToolAssembly& kit = kits_[cutter];
        ToolLengths& lengths =
            lengths_.try_emplace(cutter, cutter, kit.shortest_flutes(), 0, kit.assumed_holder())
                .first->second;
        std::vector<Errand> errands = errands_for(round, lengths);
        const auto inspector = [&](std::size_t i) {
            return Inspector(setup_, kit, material_, cut_until_, {rules_, progress_}, errands[i]);
        };
        parallel_for(errands.size(), [&](std::size_t i) {
            errands[i].fixture ? inspector(i).run() : inspector(i).pass_what_is_clear();
        });
        std::size_t first_open = round.last;
        for (const Errand& errand : errands) {
            if (!errand.moves.is_empty()) first_open = std::min(first_open, errand.moves.first);
        }
        if (first_open < round.last) {
            Progress unwatched;
            material_ =
                material_.cut(material_.sweeps().of_moves(cut_until_, first_open), unwatched);
            cut_until_ = first_open;
            parallel_for(errands.size(), [&](std::size_t i) { inspector(i).run(); });
        }
        collect(errands, lengths);
    }

    void collect(const std::vector<Errand>& errands, ToolLengths& lengths) {
        std::vector<Finding> findings;
        for (const Errand& errand : errands) {
            findings.insert(findings.end(), errand.findings.begin(), errand.findings.end());
            if (!is_about_length(errand.question)) continue;
            sizing_cells_ += errand.cells;
            double& length = errand.question == Question::stick_out
                                 ? lengths.stick_out
                                 : lengths.flute_length.emplace(lengths.flute_length.value_or(0));
            if (errand.length > length && errand.in_a_hurry) lengths.are_minimal = false;
            length = std::max(length, errand.length);
        }
        std::ranges::stable_sort(findings, is_worse);
        for (const Finding& finding : findings) {
            const Finding* last = found_.findings.empty() ? nullptr : &found_.findings.back();
            if (!is_wanted(finding.kind) || (finding.near_miss && found_.near_misses_truncated) ||
                (last != nullptr && last->move == finding.move && last->kind == finding.kind))
                continue;
            found_.findings.push_back(finding);
            if (finding.near_miss) {
                found_.near_misses_truncated = ++near_misses_ == rules_.max_findings_per_kind;
            } else if (++counts_[finding.kind] == rules_.max_findings_per_kind) {
                found_.truncated_kinds.push_back(finding.kind);
            }
        }
    }

    const CollisionScene& setup_;
    const Toolpath& path_;
    const CollisionRules& rules_;
    std::vector<Question> questions_;
    Progress& progress_;
    bool rapids_only_ = false;
    std::vector<ToolAssembly> kits_;
    std::vector<Span> retraced_;
    Workpiece material_;
    std::size_t cut_until_ = 0;
    std::size_t sizing_cells_ = 0;
    std::map<std::uint32_t, ToolLengths> lengths_;
    std::map<FindingKind, std::size_t> counts_;
    std::size_t near_misses_ = 0;
    Collisions found_;
};

bool is_buried(const Finding& finding) {
    return !finding.near_miss &&
           (finding.kind == FindingKind::shank || finding.kind == FindingKind::holder);
}

/// Flutes that are too short leave material that longer ones would not meet again.
std::vector<ToolLengths> lengths_with_long_flutes(const CollisionScene& setup,
                                                  const CollisionRules& rules, Progress& progress) {
    Operation operation = setup.operation;
    for (Tool& tool : operation.path.cutters) {
        if (!may_have_any_flute_length(tool)) continue;
        tool.flute_length.reset();
        tool.length.reset();
    }
    const History history{setup.blank.stock(), {setup.earlier.begin(), setup.earlier.end()}};
    operation.default_length = default_length_for(history.stock, operation.path);
    const Workpiece blank = prepare(history, operation, progress);
    progress.begin("Sizing tools");
    const CollisionScene longer{operation, blank, setup.earlier, setup.fixtures};
    return Patrol(longer, rules, {Question::flute_length, Question::stick_out}, progress)
        .run()
        .lengths;
}

}  // namespace

Collisions find_collisions(const CollisionScene& setup, const CollisionRules& rules,
                           Progress& progress) {
    progress.begin("Checking");
    Collisions found = Patrol(setup, rules,
                              {Question::flutes, Question::shank, Question::holder,
                               Question::flute_length, Question::stick_out},
                              progress)
                           .run();
    if (std::ranges::any_of(found.findings, is_buried))
        found.lengths = lengths_with_long_flutes(setup, rules, progress);
    return found;
}

Collisions find_rapid_cuts(const CollisionScene& setup, const CollisionRules& rules,
                           Progress& progress) {
    progress.begin("Checking");
    Patrol patrol(setup, rules, {Question::flutes}, progress);
    patrol.look_at_rapids_only();
    Collisions found = patrol.run();
    found.lengths.clear();
    return found;
}

}  // namespace millfield
