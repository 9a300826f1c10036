#include "nc/rewrite/path_check.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

namespace millfield {
namespace {

/// How far, in millimetres, a move that is not split and the end of any move may be from the old
/// one.
constexpr double end_tolerance = 1e-6;
/// How far the pieces of a split move may be from it. Rounding their ends and their centre to four
/// decimals of an inch comes to a little less.
constexpr double split_tolerance = 0.005;
/// A rapid that is shorter than this, in millimetres, is only the rounding of a sum of increments.
constexpr double null_rapid_length = end_tolerance / 1000;
/// The tool's axis is written with nine decimals, so it may differ by this angle.
constexpr double axis_tolerance_rad = 1e-8;
/// A feed is written with eight digits, so it may differ by this fraction.
constexpr double rate_tolerance = 1e-6;

bool is_same_rate(double found, double wanted) {
    return std::abs(found - wanted) <= rate_tolerance * wanted;
}

bool is_near(const Pose& a, const Pose& b, double tolerance) {
    return (a.tip - b.tip).norm() <= tolerance && (a.axis - b.axis).norm() <= axis_tolerance_rad;
}

/// Rapids of no length are not compared, since the last bit of a sum decides whether a cycle makes
/// one.
bool is_null_rapid(const Toolpath& path, std::size_t move) {
    const Move& made = path.moves[move];
    return made.kind == MoveKind::rapid && !made.start_unknown && !made.is_rotary &&
           is_near(path.pose_of(move - 1, 1), path.pose_of(move, 1), null_rapid_length);
}

std::size_t skip_null_rapids(const Toolpath& path, std::size_t move) {
    while (move < path.moves.size() && is_null_rapid(path, move)) ++move;
    return move;
}

/// A segment of an old move, and the new move that should equal it.
struct MovePair {
    const Toolpath& before;
    std::size_t old_move;
    Span segment;
    const Toolpath& after;
    std::size_t new_move;

    [[nodiscard]] bool is_same_kind() const {
        const Move& a = before.moves[old_move];
        const Move& b = after.moves[new_move];
        const MoveSetting& old_setting = before.setting_of(old_move);
        const MoveSetting& new_setting = after.setting_of(new_move);
        return a.kind == b.kind && a.start_unknown == b.start_unknown &&
               old_setting.program == new_setting.program && old_setting.tool == new_setting.tool &&
               old_setting.cutter == new_setting.cutter &&
               old_setting.spindle_rpm == new_setting.spindle_rpm;
    }

    [[nodiscard]] bool is_same_path() const {
        const double tolerance = segment.to - segment.from == 1 ? end_tolerance : split_tolerance;
        const auto agrees_at = [&](double u) {
            return is_near(before.pose_of(old_move, std::lerp(segment.from, segment.to, u)),
                           after.pose_of(new_move, u),
                           u == 1 && segment.to == 1 ? end_tolerance : tolerance);
        };
        // 0.382 is near the golden section, so an arc with a few more whole turns is elsewhere
        // there.
        return std::ranges::all_of(std::array{0.382, 0.75, 1.0}, agrees_at);
    }

    [[nodiscard]] bool runs_at(double factor) const {
        if (before.moves[old_move].kind == MoveKind::rapid) return true;
        const MoveSetting& old_setting = before.setting_of(old_move);
        const MoveSetting& new_setting = after.setting_of(new_move);
        return is_same_rate(new_setting.feed_mm_min, factor * old_setting.feed_mm_min) &&
               is_same_rate(new_setting.duration_s,
                            (segment.to - segment.from) * old_setting.duration_s / factor);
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
    for (std::size_t move = 0; move < before.moves.size();
         move = skip_null_rapids(before, move + 1)) {
        const FeedSegment whole{move, 1, 1};
        std::span<const FeedSegment> segments =
            std::ranges::equal_range(plan, move, {}, &FeedSegment::move);
        if (segments.empty()) segments = {&whole, 1};
        double from = 0;
        for (const FeedSegment& segment : segments) {
            const MovePair pair{before, move, {from, segment.until}, after, next};
            if (next == after.moves.size() || !pair.is_same_kind() || !pair.is_same_path())
                refuse_difference(before.location_of(move), "path");
            if (!pair.runs_at(segment.factor)) refuse_difference(before.location_of(move), "feed");
            from = segment.until;
            next = skip_null_rapids(after, next + 1);
        }
    }
    const Location file{before.programs.at(before.last_program)};
    if (next != after.moves.size()) refuse_difference(file, "number of moves");
    if (before.dwell_s != after.dwell_s) refuse_difference(file, "dwells");
}

}  // namespace millfield
