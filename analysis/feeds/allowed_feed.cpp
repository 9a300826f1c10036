#include "analysis/feeds/allowed_feed.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace millfield {
namespace {

/// A rate is good enough once its load is this share of the limit. Closer takes more tries.
constexpr double nearly_all = 0.996;
constexpr int most_tries = 12;
/// Loads that differ by less than this share are alike. Less chases the steps between a contact's
/// bands, and more lets the top of a narrow peak through.
constexpr double alike = 0.015;
/// Places closer than this are not told apart. It is less than a tooth's feed in most cuts.
constexpr double finest_look = 0.02;
/// A move's first load is taken this far along it, where the tool has turned the corner.
constexpr double first_look = 0.002;
/// Stations are no farther apart than this share of the tool's diameter. A rib that is passed
/// between two of them is then grazed by less than 2 % of that.
constexpr double widest_look = 0.25;
/// Within this angle of its axis a tool drills, and clearing the chips limits it before any force.
constexpr double drilling_rad = radians(15);

struct RateSample {
    double u = 0;
    double factor = 1;
    /// The load at that rate, over the limit that it comes nearest to.
    double usage = 0;
    bool cuts = false;

    /// Rises with the load, both while that holds the rate down and while it only comes near to.
    [[nodiscard]] double strain() const { return (1 + std::max(usage, 0.5)) / factor; }
};

bool is_alike(double a, double b) {
    return std::abs(a - b) <= alike * std::max(a, b);
}

/// Sounds one move.
class RateFinder {
public:
    RateFinder(const FeedTrial& trial, ContactFinder& finder, std::size_t move, RateRange range)
        : trial_(trial),
          finder_(finder),
          move_(move),
          range_(range),
          tool_(trial.path.cutters[trial.path.setting_of(move).cutter.value_or(0)]),
          pace_{trial.path.duration_s_of(move, 0), trial.path.setting_of(move).spindle_rpm},
          travel_(trial.path.length_of(move) +
                  tool_.flute_length.value_or(tool_.diameter) * tilt_rad_of(trial.path, move)) {}

    void add_to(std::vector<AllowedFeed>& found) {
        const std::vector<RateSample> stations = at_stations();
        const auto is_level = [&](std::size_t i) {
            return i == 0 || i == stations.size() ||
                   is_alike(stations[i - 1].strain(), stations[i].strain());
        };
        for (std::size_t i = 1; i < stations.size(); ++i) {
            // Between a rise and a fall, two equal loads may have a peak between them.
            if (is_level(i - 1) && is_level(i) && is_level(i + 1)) {
                add(stations[i - 1], stations[i], found);
            } else {
                look_between(stations[i - 1], stations[i], found);
            }
        }
    }

private:
    std::vector<RateSample> at_stations() {
        const double step = std::min(trial_.step, std::max(widest_look * tool_.diameter, 0.1));
        const auto count = static_cast<std::size_t>(std::max(std::ceil(travel_ / step), 1.0));
        const std::vector<bool> repeats =
            count > 1 ? finder_.repeats(move_, count) : std::vector<bool>(1);
        const auto n = static_cast<double>(count);
        std::vector<RateSample> stations = {at(std::min(first_look / travel_, 0.5 / n))};
        for (std::size_t i = 0; i < count; ++i) {
            const double u = static_cast<double>(i + 1) / n;
            stations.push_back(i > 0 && repeats[i] ? stations.back() : at(u));
            stations.back().u = u;
        }
        return stations;
    }

    /// Halves the way until the load runs straight over each part.
    void look_between(const RateSample& from, const RateSample& to,
                      std::vector<AllowedFeed>& found) {
        if ((to.u - from.u) * travel_ <= finest_look) return add(from, to, found);
        const RateSample middle = at((from.u + to.u) / 2);
        if (is_alike(middle.strain(), (from.strain() + to.strain()) / 2)) {
            add(from, middle, found);
            add(middle, to, found);
        } else {
            look_between(from, middle, found);
            look_between(middle, to, found);
        }
    }

    void add(const RateSample& from, const RateSample& to, std::vector<AllowedFeed>& found) const {
        found.push_back({static_cast<std::uint32_t>(move_), from.cuts || to.cuts,
                         std::max(from.usage, to.usage) > 1 + 1e-6, to.u,
                         std::min(from.factor, to.factor)});
    }

    RateSample at(double u) {
        const Contact contact = finder_.contact(move_, u);
        if (contact.bands.empty()) return {u, range_.most, 0, false};
        const Station& station = contact.station;
        const bool drills = angle_rad_between(station.velocity, -station.pose.axis) < drilling_rad;
        const bool is_known = trial_.limits.limits_load() && pace_.spindle_rpm != 0;
        const double most = is_known && !drills ? range_.most : std::min(range_.most, 1.0);
        return is_known ? fastest(contact, most) : RateSample{u, most, 0, true};
    }

    [[nodiscard]] RateSample at_rate(const Contact& contact, double factor) const {
        const CuttingLoad load = load_of(contact, tool_, trial_.coefficients,
                                         {pace_.duration_s / factor, pace_.spindle_rpm});
        const FeedLimits& limits = trial_.limits;
        return {contact.station.u, factor,
                std::max({load.peak_n / limits.force_n.value_or(INFINITY),
                          load.power_mean_w / limits.power_w.value_or(INFINITY),
                          load.chip_max / limits.chip.value_or(INFINITY)}),
                true};
    }

    /// By false position, which is quick since loads are nearly linear in the rate. The programmed
    /// rate is tried early, so that it is never lowered while it is within the limits.
    [[nodiscard]] RateSample fastest(const Contact& contact, double most) const {
        RateSample high = at_rate(contact, most);
        if (high.usage <= 1 || most <= range_.least) return high;
        RateSample low = most > 1 ? at_rate(contact, 1) : high;
        if (low.usage > 1) high = std::exchange(low, at_rate(contact, range_.least));
        for (int i = 0; i < most_tries && low.usage < nearly_all; ++i) {
            const double share = ((1 + nearly_all) / 2 - low.usage) / (high.usage - low.usage);
            const RateSample tried = at_rate(contact, std::lerp(low.factor, high.factor, share));
            (tried.usage <= 1 ? low : high) = tried;
        }
        return low;
    }

    const FeedTrial& trial_;
    ContactFinder& finder_;
    std::size_t move_;
    RateRange range_;
    const Tool& tool_;
    MoveTiming pace_;
    /// About how far any part of the flutes goes.
    double travel_;
};

}  // namespace

double tilt_rad_of(const Toolpath& path, std::size_t move) {
    if (path.moves[move].is_rotary) return path.rotary_moves[path.moves[move].curve].turn_rad();
    return angle_rad_between(path.axis_after(path.before(move)), path.axis_after(move));
}

void add_allowed_feeds(const FeedTrial& trial, ContactFinder& finder, std::size_t move,
                       RateRange range, std::vector<AllowedFeed>& found) {
    RateFinder(trial, finder, move, range).add_to(found);
}

}  // namespace millfield
