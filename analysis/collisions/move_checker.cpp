#include "analysis/collisions/move_checker.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/collisions/cleared_heights.hpp"

namespace millfield {
namespace {

/// CAM rounds the ends of a move along a tilted axis, so it is only nearly along it.
const double axial_cos = std::cos(radians(1));

bool keeps_its_axis(const Toolpath& path, std::size_t index) {
    const Move& move = path.moves[index];
    return !move.start_unknown && !move.is_rotary && move.kind != MoveKind::arc &&
           path.axis_after(index) == path.axis_after(index - 1);
}

/// Only the end of a placing move is known, and only once the next move has a start.
bool concerns(const Toolpath& path, const Errand& errand, std::size_t index) {
    const Move& move = path.moves[index];
    if (errand.question != Question::flutes || errand.fixture) return !move.start_unknown;
    if (move.kind != MoveKind::rapid)
        return errand.stopped_cuts && !move.start_unknown &&
               path.setting_of(index).spindle_rpm == 0;
    return errand.rapids && (!move.start_unknown || (index + 1 < path.moves.size() &&
                                                     !path.moves[index + 1].start_unknown));
}

template <class IsSettled>
MoveRange without_ends(MoveRange moves, const IsSettled& is_settled) {
    while (!moves.is_empty() && is_settled(moves.first)) ++moves.first;
    while (!moves.is_empty() && is_settled(moves.last - 1)) --moves.last;
    return moves;
}

/// The least whole number from `first` on that is enough. Growing strides find one that is, and
/// halving then finds the least.
template <class IsEnough>
double least_from(double first, const IsEnough& is_enough) {
    double too_little = first - 1;
    double enough = first;
    for (double stride = 1; !is_enough(enough); stride *= 4)
        too_little = std::exchange(enough, enough + stride);
    while (enough - too_little > 1) {
        const double middle = std::floor((too_little + enough) / 2);
        (is_enough(middle) ? enough : too_little) = middle;
    }
    return enough;
}

}  // namespace

MoveRange Errand::moves_of_concern(const Toolpath& path) const {
    return without_ends(moves, [&](std::size_t move) { return !concerns(path, *this, move); });
}

/// The sweeps of one move, which are those of each piece of the flutes over equal parts of it, and
/// the part that is being checked.
class OwnSweeps {
public:
    OwnSweeps(const SweepTable& table, std::size_t move, std::size_t pieces)
        : table_(table),
          ids_(table.of_moves(move, move + 1)),
          pieces_(pieces),
          parts_(table.parts_of(move, pieces)) {}

    [[nodiscard]] bool is_over() const { return part_ == parts_; }
    void advance() { ++part_; }
    [[nodiscard]] Span shares() const {
        const auto share = [&](std::size_t part) {
            return static_cast<double>(part) / static_cast<double>(parts_);
        };
        return {share(part_), share(part_ + 1)};
    }

    void add_earlier(const Box& box, std::vector<SweepId>& since) const {
        for (std::size_t piece = 0; piece < pieces_; ++piece) {
            for (SweepId id = first_of(piece); id < first_of(piece) + part_; ++id) {
                if (table_[id].bounds().intersects(box)) since.push_back(id);
            }
        }
    }

    /// With `flutes` in place of the tool's own, if that is not null.
    [[nodiscard]] std::vector<Sweep> present(const Profile* flutes) const {
        std::vector<Sweep> sweeps;
        for (std::size_t piece = 0; piece < pieces_; ++piece) {
            const Sweep own = table_[first_of(piece) + static_cast<SweepId>(part_)];
            sweeps.push_back(flutes != nullptr ? with_profile(own, *flutes) : own);
        }
        return sweeps;
    }

private:
    [[nodiscard]] SweepId first_of(std::size_t piece) const {
        return static_cast<SweepId>(ids_.first + piece * (parts_ + 1));
    }

    const SweepTable& table_;
    SweepRange ids_;
    std::size_t pieces_;
    std::size_t parts_;
    std::size_t part_ = 0;
};

Inspector::Inspector(const CollisionScene& setup, const ToolAssembly& kit,
                     const Workpiece& material, std::size_t cut_until, Sounder sounder,
                     Errand& errand)
    : path_(setup.operation.path),
      kit_(kit),
      sweeps_(material.sweeps()),
      solid_(errand.fixture ? setup.fixtures[*errand.fixture] : material),
      sounder_(std::move(sounder)),
      errand_(errand),
      pieces_(pieces_at(errand.length)) {
    if (!errand.fixture) recent_.emplace(sweeps_, sweeps_.of_moves(cut_until, cut_until).first);
}

std::vector<Profile> Inspector::pieces_at(double length) const {
    switch (errand_.question) {
        case Question::flutes: return kit_.parts().flutes;
        case Question::shank: return kit_.parts().shank;
        case Question::holder: return kit_.parts().holder;
        case Question::flute_length: return kit_.flutes_above(length);
        case Question::stick_out: break;
    }
    return kit_.holder_at(length);
}

/// Flutes are meant to come near the material, except in a rapid that crosses over it.
double Inspector::clearance_for(MoveRange moves) const {
    if (is_about_length(errand_.question) || !errand_.near_misses) return 0;
    const double clearance = sounder_.rules.clearance;
    if (errand_.question != Question::flutes || errand_.fixture || moves.last - moves.first > 1)
        return clearance;
    const std::size_t move = moves.first;
    const Vec3 way = path_.moves[move].end - path_.start_of(move);
    const bool crosses = path_.moves[move].is_rotary ||
                         std::abs(way.dot(path_.axis_after(move))) < axial_cos * way.norm();
    return path_.moves[move].kind == MoveKind::rapid && crosses ? clearance : 0;
}

/// Whether the piece stays within what the flutes have cleared, at these heights above the tip.
bool Inspector::is_within(const Profile& piece, std::size_t move, const Span& cleared) const {
    const double lowest = std::min(path_.start_of(move).z(), path_.moves[move].end.z());
    const double margin = sounder_.rules.graze / 2;
    return piece.bottom >= cleared.from - margin && piece.radius <= kit_.parts().flutes[0].radius &&
           std::min(piece.top, solid_.bounds().max().z() - lowest) <= cleared.to + margin &&
           !errand_.fixture && clearance_for({move, move + 1}) == 0;
}

/// Whether it follows from earlier moves that this one has nothing to add.
bool Inspector::is_settled(std::size_t move) const {
    if (!concerns(path_, errand_, move)) return true;
    if (is_about_length(errand_.question)) {
        const double rise = axial_travel(move);
        const Profile& flutes = kit_.parts().flutes[0];
        const bool bores =
            errand_.question == Question::flute_length && errand_.length >= flutes.shoulder;
        if (rise > 0 || (rise < 0 && bores)) return true;
    }
    return !errand_.retraced.empty() && std::ranges::all_of(pieces_, [&](const Profile& piece) {
        return is_within(piece, move, errand_.retraced[move]);
    });
}

MoveRange Inspector::open_part_of(MoveRange moves) const {
    return without_ends(moves, [&](std::size_t move) { return is_settled(move); });
}

/// How far a move goes straight up the axis, from where the same tool has arrived. Otherwise 0.
double Inspector::axial_travel(std::size_t move) const {
    if (!keeps_its_axis(path_, move) || path_.moves[move - 1].start_unknown ||
        path_.setting_of(move - 1).cutter != path_.setting_of(move).cutter)
        return 0;
    const Vec3 way = path_.moves[move].end - path_.start_of(move);
    const Vec3 axis = path_.axis_after(move);
    return way.cross(axis).norm() < sounder_.rules.graze / 2 ? way.dot(axis) : 0;
}

/// Whether the flutes go straight up out of a place that they have cut.
bool Inspector::is_retract(std::size_t move) const {
    return errand_.question == Question::flutes && !errand_.fixture && pieces_.size() == 1 &&
           pieces_[0].flank_sin >= 0 && axial_travel(move) > 0;
}

void Inspector::find_recent(const Box& box, std::size_t move) {
    since_.clear();
    if (recent_) recent_->add_near(box, sweeps_.of_moves(move, move).first, since_);
}

bool Inspector::may_meet(const Probe& probe, std::size_t move, double clearance, bool with_recent) {
    const Box box = probe.bounds(clearance).intersection(solid_.bounds());
    if (box.isEmpty()) return false;
    since_.clear();
    if (with_recent) find_recent(box, move);
    return may_intrude(probe, {solid_, since_}, -clearance, sounder_);
}

bool Inspector::may_touch(MoveRange moves, bool with_recent) {
    std::optional<MotionBound> glide = glide_along(path_, moves);
    if (!glide) return true;
    const double clearance = clearance_for(moves);
    if (moves.last - moves.first == 1 && is_retract(moves.first)) {
        // All that is new to it lies above its top.
        const Profile& flutes = pieces_[0];
        const double rise = (glide->to.tip - glide->from.tip).norm();
        const Profile above = cylinder_between(flutes.top, flutes.top + rise, flutes.radius);
        glide->to = glide->from;
        return may_meet(Probe(above, *glide), moves.first, clearance, with_recent);
    }
    return std::ranges::any_of(pieces_, [&](const Profile& piece) {
        return may_meet(Probe(piece, *glide), moves.first, clearance, with_recent);
    });
}

std::optional<std::size_t> Inspector::first_that_may_touch(MoveRange moves) {
    moves = open_part_of(moves);
    if (moves.is_empty() || !may_touch(moves, false)) return std::nullopt;
    const std::size_t middle = (moves.first + moves.last) / 2;
    if (middle == moves.first) return middle;
    const std::optional<std::size_t> early = first_that_may_touch({moves.first, middle});
    return early ? early : first_that_may_touch({middle, moves.last});
}

void Inspector::pass_what_is_clear() {
    errand_.moves.first = first_that_may_touch(errand_.moves).value_or(errand_.moves.last);
}

void Inspector::visit(MoveRange moves) {
    moves = open_part_of(moves);
    if (moves.is_empty()) return;
    const std::size_t middle = (moves.first + moves.last) / 2;
    const bool alone = middle == moves.first;
    if ((!alone || is_retract(middle)) && !may_touch(moves, true)) return;
    if (alone) return is_about_length(errand_.question) ? lengthen(middle) : report(middle);
    visit({moves.first, middle});
    visit({middle, moves.last});
}

void Inspector::run() {
    visit(std::exchange(errand_.moves, {}));
    errand_.cells = sounder_.cells;
}

/// None if the piece is sure to clear it. It holds until the next call.
std::optional<Obstacle> Inspector::obstacle_to(const Profile& piece, const Stroke& stroke,
                                               const OwnSweeps& own, double clearance) {
    if (is_within(piece, stroke.move, rewound_heights(path_, stroke.move, stroke.u.from, kit_)))
        return std::nullopt;
    const MotionBound glide = glide_of(path_, stroke.move, stroke.u);
    const Box box = Probe(piece, glide).bounds(clearance).intersection(solid_.bounds());
    if (box.isEmpty()) return std::nullopt;
    find_recent(box, stroke.move);
    if (errand_.fixture || errand_.question == Question::flutes) return Obstacle{solid_, since_};
    own.add_earlier(box, since_);
    shortened_ = kit_.parts().flutes.front();
    shortened_.top = piece.bottom;
    present_ = own.present(errand_.question == Question::flute_length ? &shortened_ : nullptr);
    return Obstacle{solid_, since_, present_};
}

std::optional<Intrusion> Inspector::deepest_in(std::size_t move, double inset) {
    std::optional<Intrusion> deepest;
    for (OwnSweeps own(sweeps_, move, kit_.parts().flutes.size()); !own.is_over(); own.advance()) {
        for (const Profile& piece : pieces_) {
            const Stroke stroke{path_, move, own.shares()};
            const auto obstacle = obstacle_to(piece, stroke, own, std::max(-inset, 0.0));
            if (!obstacle) continue;
            const auto found = deepest_intrusion(piece, stroke, *obstacle, inset, sounder_);
            if (!found) continue;
            deepest = found;
            inset = inset < 0 ? std::min(depth_past(*found), -rounding_noise) : depth_past(*found);
        }
    }
    return deepest;
}

void Inspector::report(std::size_t move) {
    std::optional<Intrusion> found = deepest_in(move, 0);
    const double clearance = clearance_for({move, move + 1});
    const bool near_miss = !found && clearance > 0;
    if (near_miss) found = deepest_in(move, -clearance);
    if (!found) return;
    const bool rapid = path_.moves[move].kind == MoveKind::rapid;
    const std::array kinds = {rapid ? FindingKind::rapid : FindingKind::spindle_off,
                              FindingKind::shank, FindingKind::holder};
    const auto part = static_cast<std::size_t>(errand_.question);
    errand_.findings.push_back({.kind = errand_.fixture ? FindingKind::fixture : kinds[part],
                                .move = move,
                                .u = found->u,
                                .program = path_.setting_of(move).program,
                                .line = path_.moves[move].line,
                                .tool = path_.setting_of(move).tool,
                                .point = found->point,
                                .depth = near_miss ? std::min(found->depth, 0.0) : found->depth,
                                .near_miss = near_miss,
                                .part = static_cast<ToolPart>(part),
                                .fixture = errand_.fixture.value_or(0)});
}

void Inspector::lengthen(std::size_t move) {
    for (OwnSweeps own(sweeps_, move, kit_.parts().flutes.size()); !own.is_over(); own.advance()) {
        const double known = std::round(errand_.length * length_steps_per_mm);
        const double steps = least_from(known, [&](double tried) {
            return std::ranges::none_of(
                pieces_at(tried / length_steps_per_mm), [&](const Profile& piece) {
                    const Stroke stroke{path_, move, own.shares()};
                    const auto obstacle = obstacle_to(piece, stroke, own, 0);
                    return obstacle &&
                           intrudes(piece, stroke, *obstacle, errand_.in_a_hurry, sounder_);
                });
        });
        if (steps == known) continue;
        errand_.length = steps / length_steps_per_mm;
        pieces_ = pieces_at(errand_.length);
    }
}

}  // namespace millfield
