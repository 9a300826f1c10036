#include "nc/rewrite/modal_feeds.hpp"

#include <cmath>

namespace millfield {
namespace {

/// The most that Fanuc's F word holds under G93.
constexpr double most_moves_per_minute = 9999;
/// Towards a half turn, the rounding of its ends moves an arc that is given by R ever farther.
constexpr double widest_by_radius_rad = full_turn_rad / 4;

/// Down to a whole number, or to three digits if that is finer.
double rounded_down(double feed) {
    const double steps = std::pow(10.0, std::max(2 - std::floor(std::log10(feed)), 0.0));
    return std::floor(feed * steps * (1 + 1e-12)) / steps;
}

/// A control remembers inverse time apart from the other feeds.
std::size_t register_of(const LineUse& use) {
    return use.feed.mode == FeedMode::inverse_time ? 1 : 0;
}

class FeedPlacer {
public:
    FeedPlacer(const Transcript& transcript, const Toolpath& path,
               std::span<const AllowedEdit> leeway)
        : lines_(transcript.lines), path_(path), feeds_(lines_.size()), free_moves_(lines_.size()) {
        for (std::size_t move = 0; move < path.moves.size(); ++move) {
            const Move& made = path.moves[move];
            if (made.kind == MoveKind::rapid || path.setting_of(move).program != transcript.program)
                continue;
            feeds_[made.line] = true;
            if (leeway[move] != AllowedEdit::none) free_moves_[made.line] = move;
        }
    }

    /// Call it for each line in turn. The redraft has no pieces if the line stays as it is.
    [[nodiscard]] Redraft redraft(std::uint32_t line, const FeedPlan& plan, FeedPlan& written) {
        const LineUse& use = lines_[line];
        std::optional<FeedNumber>& changed = changed_[register_of(use)];
        if (use.sets_feed) changed.reset();
        Redraft redraft;
        if (const std::optional<std::size_t> move = free_moves_[line]) {
            redraft = pieces_of(line, legs_of(*move, use, plan), written);
            if (changed && is_needed_after(line)) {
                redraft.restored = use.feed.value;
                changed.reset();
            }
        }
        if (use.ends_program) changed_ = {};
        const bool stays =
            redraft.pieces.size() == 1 && !redraft.pieces[0].feed && !redraft.restored;
        return stays ? Redraft() : redraft;
    }

private:
    [[nodiscard]] FeedPlan legs_of(std::size_t move, const LineUse& use,
                                   const FeedPlan& plan) const {
        const auto planned = std::ranges::equal_range(plan, move, {}, &FeedSegment::move);
        if (planned.empty()) return {{move, 1, 1}};
        if (planned.size() == 1 || !use.gcode.by_radius) return {planned.begin(), planned.end()};
        FeedPlan legs;
        for (const FeedSegment& leg : planned) {
            const double from = legs.empty() ? 0 : legs.back().until;
            const double angle = (leg.until - from) * path_.bend_rad_of(move);
            const int parts = static_cast<int>(std::ceil(angle / widest_by_radius_rad - 1e-9));
            for (int part = 1; part < parts; ++part)
                legs.push_back({move, std::lerp(from, leg.until, 1.0 * part / parts), leg.factor});
            legs.push_back(leg);
        }
        return legs;
    }

    Redraft pieces_of(std::uint32_t line, const FeedPlan& legs, FeedPlan& written) {
        const LineUse& use = lines_[line];
        const bool is_timed = use.feed.mode == FeedMode::inverse_time;
        std::optional<FeedNumber>& changed = changed_[register_of(use)];
        Redraft redraft{line, legs[0].move, {}, {}};
        double from = 0;
        for (const FeedSegment& leg : legs) {
            const double old = use.feed.value / (is_timed ? leg.until - from : 1);
            FeedNumber feed = use.feed;
            if (leg.factor * old != feed.value) feed.value = rounded_down(leg.factor * old);
            if (is_timed)
                feed.value = std::min(feed.value, std::max(most_moves_per_minute, use.feed.value));
            const bool is_said = feed != changed.value_or(use.feed) || (is_timed && from > 0);
            redraft.pieces.push_back(
                {leg.until, is_said ? std::optional(feed.value) : std::nullopt});
            written.push_back({leg.move, leg.until, feed.value / old});
            changed = feed != use.feed ? std::optional(feed) : std::nullopt;
            from = leg.until;
        }
        return redraft;
    }

    /// Whether a line that stays as it is may depend on the feed that `line` leaves in force. Up to
    /// a barrier, lines run in the order of the text.
    [[nodiscard]] bool is_needed_after(std::uint32_t line) const {
        const std::size_t held_in = register_of(lines_[line]);
        for (++line; line < lines_.size() && !lines_[line - 1].ends_program; ++line) {
            const LineUse& use = lines_[line];
            if (use.is_barrier) return true;
            if (register_of(use) != held_in) continue;
            if (use.sets_feed || free_moves_[line]) return false;
            if (feeds_[line]) return true;
        }
        return false;
    }

    const std::vector<LineUse>& lines_;
    const Toolpath& path_;
    /// By line: whether it makes a feed move, and that move if it may change.
    std::vector<bool> feeds_;
    std::vector<std::optional<std::size_t>> free_moves_;
    /// By register: the feed in force in the new program, where that is not the old one's.
    std::array<std::optional<FeedNumber>, 2> changed_;
};

}  // namespace

FeedPlan place_feeds(const Transcript& transcript, const Toolpath& path,
                     std::span<const AllowedEdit> leeway, const FeedPlan& plan,
                     const std::function<void(const Redraft&)>& write) {
    FeedPlacer placer(transcript, path, leeway);
    FeedPlan written;
    for (std::uint32_t line = 1; line < transcript.lines.size(); ++line) {
        const Redraft redraft = placer.redraft(line, plan, written);
        if (!redraft.pieces.empty()) write(redraft);
    }
    return written;
}

}  // namespace millfield
