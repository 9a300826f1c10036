#include "analysis/engagement/features.hpp"

#include <algorithm>
#include <numeric>

namespace millfield {
namespace {

/// The ends of a feature are bisected to this distance along the tip's path, in mm.
constexpr double feature_end_tolerance = 0.0005;
/// And to at least this fraction of the move, since the tool may turn while its tip barely moves.
constexpr double max_end_fraction = 1e-3;
/// Two zones lie between the same heights if those differ by less than this in all, in mm.
constexpr double same_zone_heights = 1e-6;

/// The zones at one place of a move.
struct ZoneSample {
    double u;
    Zones zones;
};

Invariance invariance_between(const ZoneSample& one, const ZoneSample& other) {
    const auto has_heights_of = [](const Zone& a, const Zone& b) {
        return std::abs(a.heights.from - b.heights.from) + std::abs(a.heights.to - b.heights.to) <
               same_zone_heights;
    };
    const auto has_angles_of = [](const Zone& a, const Zone& b) {
        return is_same_arc(a.phi_rad, b.phi_rad);
    };
    if (!std::ranges::equal(one.zones, other.zones, has_heights_of)) return Invariance::none;
    return std::ranges::equal(one.zones, other.zones, has_angles_of) ? Invariance::geometry
                                                                     : Invariance::form;
}

/// Finds by bisection the places of one move at which the invariance changes.
struct FeatureSplitter {
    ContactFinder& finder;
    std::size_t move;
    double slice;
    /// How closely those places are found, in `u`.
    double tolerance;

    [[nodiscard]] ZoneSample at(double u) const {
        return {u, zones_of(finder.slices(move, u, slice))};
    }

    /// Going from `inside` towards `outside`, the last sample that has the `wanted` invariance with
    /// `inside`, and the first that has not.
    [[nodiscard]] std::pair<ZoneSample, ZoneSample> end_of(const ZoneSample& inside,
                                                           ZoneSample outside,
                                                           Invariance wanted) const {
        ZoneSample last = inside;
        while (std::abs(outside.u - last.u) > tolerance) {
            ZoneSample middle = at(std::midpoint(last.u, outside.u));
            (invariance_between(inside, middle) >= wanted ? last : outside) = std::move(middle);
        }
        return {last, outside};
    }

    /// Adds samples wherever an invariant stretch ends between two of the given ones.
    [[nodiscard]] std::vector<ZoneSample> refined(const std::vector<ZoneSample>& samples) const {
        // The invariance over the interval that ends at sample i.
        const auto link = [&](std::size_t i) {
            return i > 0 && i < samples.size() ? invariance_between(samples[i - 1], samples[i])
                                               : Invariance::none;
        };
        std::vector<ZoneSample> finer = {samples[0]};
        const auto add = [&](const ZoneSample& sample) {
            if (sample.u > finer.back().u) finer.push_back(sample);
        };
        for (std::size_t i = 1; i < samples.size(); ++i) {
            if (link(i - 1) > link(i)) {
                const auto [last, next] = end_of(samples[i - 1], samples[i], link(i - 1));
                add(last);
                add(next);
            }
            if (link(i + 1) > invariance_between(finer.back(), samples[i])) {
                const auto [first, before] = end_of(samples[i], finer.back(), link(i + 1));
                add(before);
                add(first);
            }
            add(samples[i]);
        }
        return finer;
    }
};

void extend_limits(EngagementFeature& feature, const Zones& zones) {
    for (const Zone& zone : zones) {
        Zone& all = feature.limits;
        if (feature.zones == 0) all = zone;
        all = {{std::min(all.phi_rad.from, zone.phi_rad.from),
                std::max(all.phi_rad.to, zone.phi_rad.to)},
               {std::min(all.heights.from, zone.heights.from),
                std::max(all.heights.to, zone.heights.to)}};
        feature.zones = std::max(feature.zones, zones.size());
    }
}

}  // namespace

std::vector<Zones> zones_along(ContactFinder& finder, std::size_t move,
                               const std::vector<bool>& repeats, double slice) {
    std::vector<Zones> zones(repeats.size());
    for (std::size_t i = 0; i < zones.size(); ++i) {
        const double u = static_cast<double>(i + 1) / static_cast<double>(zones.size());
        zones[i] = repeats[i] ? zones[i - 1] : zones_of(finder.slices(move, u, slice));
    }
    return zones;
}

std::string_view EngagementFeature::kind() const {
    if (invariance == Invariance::geometry) return zones == 0 ? "air" : "geometry_invariant";
    return invariance == Invariance::form ? "form_invariant" : "general";
}

std::vector<EngagementFeature> features_of(ContactFinder& finder, const Toolpath& path,
                                           std::size_t move, const std::vector<Zones>& zones,
                                           double slice) {
    const FeatureSplitter splitter{
        finder, move, slice,
        std::min(fraction_of_length(path, move, feature_end_tolerance), max_end_fraction)};
    std::vector<ZoneSample> samples = {splitter.at(u_after_start(path, move, zones.size()))};
    for (const Zones& own : zones)
        samples.push_back(
            {static_cast<double>(samples.size()) / static_cast<double>(zones.size()), own});
    samples = splitter.refined(samples);

    std::vector<EngagementFeature> features;
    // An interval within the tolerance is the boundary between two features, and no feature itself.
    bool broken = false;
    for (std::size_t i = 1; i < samples.size(); ++i) {
        const Invariance link = invariance_between(samples[i - 1], samples[i]);
        if (samples[i].u - samples[i - 1].u <= splitter.tolerance) {
            broken |= !features.empty() && link < features.back().invariance;
            continue;
        }
        if (std::exchange(broken, false) || features.empty() || features.back().invariance != link)
            features.push_back({{features.empty() ? 0 : features.back().times.to}, link});
        features.back().times.to = samples[i].u;
        extend_limits(features.back(), samples[i - 1].zones);
        extend_limits(features.back(), samples[i].zones);
    }
    if (features.empty()) features.emplace_back();
    features.back().times.to = 1;
    return features;
}

}  // namespace millfield
