#include "nc/rewrite/modal_feeds.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The largest inverse time feed that Fanuc's F word holds.
constexpr double max_moves_per_minute = 9999;
/// A piece of an arc that is given by its radius spans at most this. Towards a half turn, the
/// rounding of its ends moves such an arc ever farther.
constexpr double max_radius_arc_rad = full_turn_rad / 4;
/// A piece may exceed that angle by this fraction, so that rounding does not divide an exact
/// quarter.
constexpr double radius_arc_slack = 1e-9;
/// A feed that rounding has left this fraction below a round number counts as that number.
constexpr double round_feed_slack = 1e-12;

/// Rounds a feed down to a whole number, or to three significant digits if that is finer.
double rounded_down(double feed) {
    const double steps = std::pow(10.0, std::max(2 - std::floor(std::log10(feed)), 0.0));
    return std::floor(feed * steps * (1 + round_feed_slack)) / steps;
}

/// A control remembers an inverse time feed apart from the other kinds, in a second register.
std::size_t register_of(const LineEffect& effect) {
    return effect.feed.mode == FeedMode::inverse_time ? 1 : 0;
}

/// Goes through a program's lines in order, and tracks the feed that the new text has in force.
class FeedPlacer {
public:
    FeedPlacer(std::span<const LineEffect> lines, std::uint32_t program, const Toolpath& path,
               std::span<const AllowedEdit> allowed_edits)
        : lines_(lines), path_(path), makes_feed_move_(lines.size()), editable_move_(lines.size()) {
        for (std::size_t move = 0; move < path.moves.size(); ++move) {
            const Move& made = path.moves[move];
            if (made.kind == MoveKind::rapid || path.setting_of(move).program != program) continue;
            MILLFIELD_ASSERT(made.line < lines.size());
            makes_feed_move_[made.line] = true;
            if (allowed_edits[move] != AllowedEdit::none) editable_move_[made.line] = move;
        }
    }

    /// The change to the next line, which has no pieces if the line stays as it is. The line's
    /// segments are appended to `written`.
    [[nodiscard]] FeedChange change_to(std::uint32_t line, const FeedPlan& plan,
                                       FeedPlan& written) {
        const LineEffect& effect = lines_[line];
        std::optional<FeedNumber>& new_feed = new_feeds_[register_of(effect)];
        if (effect.sets_feed) new_feed.reset();
        FeedChange change;
        if (const std::optional<std::size_t> move = editable_move_[line]) {
            change = change_for(line, segments_of(*move, effect, plan), written);
            if (new_feed && is_old_feed_needed_after(line)) {
                change.restored_feed = effect.feed.value;
                new_feed.reset();
            }
        }
        if (effect.ends_program) new_feeds_ = {};
        const bool stays =
            change.pieces.size() == 1 && !change.pieces[0].feed && !change.restored_feed;
        return stays ? FeedChange() : change;
    }

private:
    /// The planned segments of a move, with those of an arc by radius divided as far as need be.
    [[nodiscard]] FeedPlan segments_of(std::size_t move, const LineEffect& effect,
                                       const FeedPlan& plan) const {
        const auto planned = std::ranges::equal_range(plan, move, {}, &FeedSegment::move);
        if (planned.empty()) return {{move, 1, 1}};
        if (planned.size() == 1 || !effect.is_arc_by_radius)
            return {planned.begin(), planned.end()};
        FeedPlan segments;
        for (const FeedSegment& segment : planned) {
            const double from = segments.empty() ? 0 : segments.back().until;
            const double angle_rad = (segment.until - from) * path_.bend_rad_of(move);
            const int parts =
                static_cast<int>(std::ceil(angle_rad / max_radius_arc_rad - radius_arc_slack));
            for (int part = 1; part < parts; ++part)
                segments.push_back(
                    {move, std::lerp(from, segment.until, 1.0 * part / parts), segment.factor});
            segments.push_back(segment);
        }
        return segments;
    }

    FeedChange change_for(std::uint32_t line, const FeedPlan& segments, FeedPlan& written) {
        const LineEffect& effect = lines_[line];
        const bool is_timed = effect.feed.mode == FeedMode::inverse_time;
        std::optional<FeedNumber>& new_feed = new_feeds_[register_of(effect)];
        FeedChange change{line, segments[0].move, effect.feed.units};
        double from = 0;
        for (const FeedSegment& segment : segments) {
            // Under inverse time, a piece of a move needs a higher number to run at the same speed.
            const double old = effect.feed.value / (is_timed ? segment.until - from : 1);
            FeedNumber feed = effect.feed;
            if (segment.factor * old != feed.value) feed.value = rounded_down(segment.factor * old);
            if (is_timed)
                feed.value =
                    std::min(feed.value, std::max(max_moves_per_minute, effect.feed.value));
            // Controls also want an inverse time feed on every line.
            const bool must_write =
                feed != new_feed.value_or(effect.feed) || (is_timed && from > 0);
            change.pieces.push_back(
                {segment.until, must_write ? std::optional(feed.value) : std::nullopt});
            written.push_back({segment.move, segment.until, feed.value / old});
            new_feed = feed != effect.feed ? std::optional(feed) : std::nullopt;
            from = segment.until;
        }
        return change;
    }

    /// Whether a line that stays as it is may depend on the feed that `line` leaves in force. Up to
    /// a barrier, lines run in the order of the text.
    [[nodiscard]] bool is_old_feed_needed_after(std::uint32_t line) const {
        const std::size_t feed_register = register_of(lines_[line]);
        for (++line; line < lines_.size() && !lines_[line - 1].ends_program; ++line) {
            const LineEffect& effect = lines_[line];
            if (effect.is_barrier) return true;
            if (register_of(effect) != feed_register) continue;
            if (effect.sets_feed || editable_move_[line]) return false;
            if (makes_feed_move_[line]) return true;
        }
        return false;
    }

    std::span<const LineEffect> lines_;
    const Toolpath& path_;
    /// For each line, whether it makes a feed move, and that move if its feed may change.
    std::vector<bool> makes_feed_move_;
    std::vector<std::optional<std::size_t>> editable_move_;
    /// For each register, the feed in force in the new program, where that differs from the old
    /// one's.
    std::array<std::optional<FeedNumber>, 2> new_feeds_;
};

}  // namespace

FeedPlan place_feeds(std::span<const LineEffect> lines, std::uint32_t program, const Toolpath& path,
                     std::span<const AllowedEdit> allowed_edits, const FeedPlan& plan,
                     const std::function<void(const FeedChange&)>& write) {
    FeedPlacer placer(lines, program, path, allowed_edits);
    FeedPlan written;
    for (std::uint32_t line = 1; line < lines.size(); ++line) {
        const FeedChange change = placer.change_to(line, plan, written);
        if (!change.pieces.empty()) write(change);
    }
    return written;
}

}  // namespace millfield
