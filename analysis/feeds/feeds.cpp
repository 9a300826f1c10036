#include "analysis/feeds/feeds.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "analysis/engagement/station_scheduler.hpp"
#include "analysis/feeds/split_move.hpp"

namespace millfield {
namespace {

/// A feed is kept until one this much higher is allowed, or nearly every line would get its own.
constexpr double worth_a_word = 1.03;
constexpr double default_least_factor = 0.1;

bool has_rate(const Toolpath& path, std::size_t move) {
    return path.moves[move].kind != MoveKind::rapid && path.setting_of(move).cutter &&
           path.duration_s_of(move, 0) > 0 &&
           (path.length_of(move) > 0 || tilt_rad_of(path, move) > 0);
}

/// Nothing says how fast the rotary axes can turn, except what the program asks of them.
double fastest_tilt_rad_s(const Toolpath& path) {
    double fastest = 0;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        if (has_rate(path, move))
            fastest = std::max(fastest, tilt_rad_of(path, move) / path.duration_s_of(move, 0));
    }
    return fastest;
}

/// The slowest of the cuts that start within `lead_in` of a place, as that goes back along a path.
class CutsAhead {
public:
    void step_back(double length) { place_ -= length; }

    /// For one that starts here.
    void add(double speed) {
        while (!cuts_.empty() && cuts_.back().speed >= speed) cuts_.pop_back();
        cuts_.push_back({place_, speed});
    }

    [[nodiscard]] double slowest() {
        while (!cuts_.empty() && cuts_.front().start >= place_ + lead_in) cuts_.pop_front();
        return cuts_.empty() ? INFINITY : cuts_.front().speed;
    }

private:
    struct Ahead {
        double start;
        double speed;
    };

    std::deque<Ahead> cuts_;
    double place_ = 0;
};

class Planner {
public:
    Planner(const Operation& operation, std::span<const AllowedEdit> leeway,
            const FeedLimits& limits)
        : path_(operation.path),
          acceleration_mm_min2_(3600 * operation.acceleration_mm_s2),
          leeway_(leeway),
          limits_(limits),
          tilt_rad_s_(fastest_tilt_rad_s(path_)) {}

    [[nodiscard]] RateRange range_of(std::size_t move) const {
        if (leeway_[move] == AllowedEdit::none) return {};
        const double speed = speed_mm_min_of(path_, move);
        const double tilt = tilt_rad_of(path_, move) / path_.duration_s_of(move, 0);
        const double by_feed = speed > 0 ? limits_.max_feed_mm_min / speed : 1;
        const double most = tilt > 0 ? std::min(by_feed, tilt_rad_s_ / tilt) : by_feed;
        const double least =
            limits_.min_feed_mm_min ? *limits_.min_feed_mm_min / speed : default_least_factor;
        return {std::min({least, most, 1.0}), most};
    }

    /// Some controls only begin to slow at the line that names the lower feed. So each part gets a
    /// feed from which the machine can still brake, after that part's end, for all cuts ahead.
    void slow_ahead_of_cuts(std::vector<AllowedFeed>& parts) const {
        CutsAhead ahead;
        double braking = INFINITY;
        for (std::size_t i = parts.size(); i-- > 0;) {
            AllowedFeed& part = parts[i];
            if (i + 1 < parts.size() && stops_between(part.move, parts[i + 1].move)) {
                ahead = {};
                braking = INFINITY;
            }
            const double speed = speed_mm_min_of(path_, part.move);
            const double own = part.factor * speed;
            const double from = i > 0 && parts[i - 1].move == part.move ? parts[i - 1].until : 0;
            const double length = (part.until - from) * path_.length_of(part.move);
            braking = std::min(braking, ahead.slowest());
            if (braking < own) part.factor = std::max(braking / speed, range_of(part.move).least);
            braking = acceleration_mm_min2_ == 0
                          ? INFINITY
                          : std::sqrt(braking * braking + 2 * acceleration_mm_min2_ * length);
            ahead.step_back(length);
            if (part.cuts && speed > 0) ahead.add(own);
        }
    }

    void add_move(std::span<const AllowedFeed> parts, PlannedFeeds& planned) {
        const std::size_t move = parts[0].move;
        const double speed = speed_mm_min_of(path_, move);
        const bool is_held = leeway_[move] == AllowedEdit::none;
        if (std::ranges::any_of(parts, &AllowedFeed::is_over) ||
            (is_held && speed > limits_.max_feed_mm_min * (1 + 1e-9)))
            planned.over_limit.push_back(move);
        if (path_.setting_of(move).spindle_rpm == 0 &&
            std::ranges::any_of(parts, &AllowedFeed::cuts))
            planned.spindle_stopped.push_back(move);
        if (is_held) return;
        const double length = leeway_[move] == AllowedEdit::split ? path_.length_of(move) : 0;
        for (FeedSegment leg : split_move(parts, length, path_.duration_s_of(move, 0))) {
            leg.factor = steadied(leg, speed);
            last_speed_ = leg.factor * speed;
            FeedPlan& plan = planned.plan;
            if (!plan.empty() && plan.back().move == move && plan.back().factor == leg.factor)
                plan.pop_back();
            plan.push_back(leg);
        }
    }

private:
    [[nodiscard]] bool stops_between(std::size_t move, std::size_t later) const {
        while (++move < later) {
            if (path_.moves[move].start_unknown || path_.length_of(move) > 0) return true;
        }
        return false;
    }

    /// The programmed feed or the last one, if either is nearly as good.
    [[nodiscard]] double steadied(const FeedSegment& leg, double speed) const {
        for (const double kept : {1.0, last_speed_ / speed}) {
            if (kept <= leg.factor * (1 + 1e-12) && leg.factor < kept * worth_a_word &&
                kept >= range_of(leg.move).least)
                return kept;
        }
        return leg.factor;
    }

    const Toolpath& path_;
    double acceleration_mm_min2_;
    std::span<const AllowedEdit> leeway_;
    const FeedLimits& limits_;
    double tilt_rad_s_;
    double last_speed_ = 0;
};

}  // namespace

double speed_mm_min_of(const Toolpath& path, std::size_t move) {
    const Move& made = path.moves[move];
    const double duration_s = path.duration_s_of(move, 0);
    if (made.kind == MoveKind::rapid || duration_s == 0 || !made.is_rotary)
        return path.feed_mm_min_of(move);
    const double way = std::max(path.length_of(move), path.rotary_moves[made.curve].travel());
    return std::max(60 * way / duration_s, path.setting_of(move).feed_mm_min);
}

PlannedFeeds plan_feeds(const Operation& operation, const Workpiece& blank,
                        std::span<const AllowedEdit> leeway, const ForceCoefficients& coefficients,
                        const FeedLimits& limits, double step, Progress& progress) {
    const Toolpath& path = operation.path;
    const FeedTrial trial{path, coefficients, limits, step};
    Planner planner(operation, leeway, limits);
    const auto sound = [&](ContactFinder& finder, MoveRange moves) {
        std::vector<AllowedFeed> found;
        for (std::size_t move = moves.first; move < moves.last; ++move) {
            if (has_rate(path, move))
                add_allowed_feeds(trial, finder, move, planner.range_of(move), found);
        }
        return found;
    };
    StationScheduler survey(operation, blank, step);
    std::vector<AllowedFeed> parts;
    progress.begin("Planning");
    for (std::size_t share = 0; share < survey.shard_count(); ++share) {
        for (const std::vector<AllowedFeed>& found : survey.map(share, progress, sound))
            parts.insert(parts.end(), found.begin(), found.end());
        progress.advance(1 / static_cast<double>(survey.shard_count()));
    }

    planner.slow_ahead_of_cuts(parts);
    PlannedFeeds planned;
    for (auto first = parts.begin(); first != parts.end();) {
        const auto last =
            std::ranges::upper_bound(first, parts.end(), first->move, {}, &AllowedFeed::move);
        planner.add_move({first, last}, planned);
        first = last;
    }
    return planned;
}

}  // namespace millfield
