#include "nc/rewrite/path_check.hpp"

#include <fmt/core.h>

#include <cmath>
#include <span>

namespace millfield {
namespace {

constexpr double same_place = 1e-6;

bool is_same_rate(double found, double wanted) {
    return std::abs(found - wanted) <= 1e-6 * wanted;
}

bool is_near(const Pose& a, const Pose& b, double tolerance) {
    return (a.tip - b.tip).norm() <= tolerance && (a.axis - b.axis).norm() <= 1e-8;
}

/// Whether a cycle makes such a rapid may hang on the last bit of a sum of increments.
bool is_idle(const Toolpath& path, std::size_t move) {
    const Move& made = path.moves[move];
    return made.kind == MoveKind::rapid && !made.start_unknown && !made.is_rotary &&
           is_near(path.pose_of(move - 1, 1), path.pose_of(move, 1), same_place / 1000);
}

std::size_t past_idle(const Toolpath& path, std::size_t move) {
    while (move < path.moves.size() && is_idle(path, move)) ++move;
    return move;
}

/// A leg of an old move, and the new move that should be it.
struct Pairing {
    const Toolpath& before;
    std::size_t old_move;
    Span leg;
    const Toolpath& after;
    std::size_t new_move;

    [[nodiscard]] bool is_same_kind() const {
        const Move& a = before.moves[old_move];
        const Move& b = after.moves[new_move];
        const MoveSetting& was = before.setting_of(old_move);
        const MoveSetting& is = after.setting_of(new_move);
        return a.kind == b.kind && a.start_unknown == b.start_unknown &&
               was.program == is.program && was.tool == is.tool && was.cutter == is.cutter &&
               was.spindle_rpm == is.spindle_rpm;
    }

    [[nodiscard]] bool is_same_way() const {
        const double tolerance = leg.to - leg.from == 1 ? same_place : split_tolerance;
        const auto agrees_at = [&](double u) {
            return is_near(before.pose_of(old_move, std::lerp(leg.from, leg.to, u)),
                           after.pose_of(new_move, u),
                           u == 1 && leg.to == 1 ? same_place : tolerance);
        };
        // No number of whole turns more or less brings an arc to the same place at 0.382.
        return std::ranges::all_of(std::array{0.382, 0.75, 1.0}, agrees_at);
    }

    [[nodiscard]] bool runs_at(double factor) const {
        if (before.moves[old_move].kind == MoveKind::rapid) return true;
        const MoveSetting& was = before.setting_of(old_move);
        const MoveSetting& is = after.setting_of(new_move);
        return is_same_rate(is.feed_mm_min, factor * was.feed_mm_min) &&
               is_same_rate(is.duration_s, (leg.to - leg.from) * was.duration_s / factor);
    }
};

[[noreturn]] void refuse_difference(const Location& where, const char* what) {
    throw InputError(where, fmt::format("the new program would differ here in its {}, so nothing "
                                        "was written; please report this line as a bug",
                                        what));
}

}  // namespace

void require_same_path(const Toolpath& before, const FeedPlan& plan, const Toolpath& after) {
    std::size_t next = 0;
    for (std::size_t move = 0; move < before.moves.size(); move = past_idle(before, move + 1)) {
        const FeedSegment whole{move, 1, 1};
        std::span<const FeedSegment> legs =
            std::ranges::equal_range(plan, move, {}, &FeedSegment::move);
        if (legs.empty()) legs = {&whole, 1};
        double from = 0;
        for (const FeedSegment& leg : legs) {
            const Pairing pair{before, move, {from, leg.until}, after, next};
            if (next == after.moves.size() || !pair.is_same_kind() || !pair.is_same_way())
                refuse_difference(before.location_of(move), "path");
            if (!pair.runs_at(leg.factor)) refuse_difference(before.location_of(move), "feed");
            from = leg.until;
            next = past_idle(after, next + 1);
        }
    }
    const Location file{before.programs.at(before.last_program)};
    if (next != after.moves.size()) refuse_difference(file, "number of moves");
    if (before.dwell_s != after.dwell_s) refuse_difference(file, "dwells");
}

}  // namespace millfield
