#include "analysis/engagement/features.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/engagement/move_removal.hpp"

namespace millfield {
namespace {

constexpr double end_tolerance = 0.0005;

struct Place {
    double u;
    Zones zones;
};

Invariance shared_by(const Place& one, const Place& other) {
    const auto has_heights_of = [](const Zone& a, const Zone& b) {
        return std::abs(a.heights.from - b.heights.from) + std::abs(a.heights.to - b.heights.to) <
               1e-6;
    };
    const auto has_angles_of = [](const Zone& a, const Zone& b) {
        return is_same_arc(a.phi_rad, b.phi_rad);
    };
    if (!std::ranges::equal(one.zones, other.zones, has_heights_of)) return Invariance::none;
    return std::ranges::equal(one.zones, other.zones, has_angles_of) ? Invariance::geometry
                                                                     : Invariance::form;
}

struct Splitter {
    ContactFinder& finder;
    std::size_t move;
    double slice;
    /// In `u`.
    double tolerance;

    [[nodiscard]] Place at(double u) const { return {u, zones_of(finder.slices(move, u, slice))}; }

    /// The last place from `inside` towards `outside` that has `wanted` in common with it, and the
    /// first that has not.
    [[nodiscard]] std::pair<Place, Place> end_of(const Place& inside, Place outside,
                                                 Invariance wanted) const {
        Place last = inside;
        while (std::abs(outside.u - last.u) > tolerance) {
            Place middle = at(std::midpoint(last.u, outside.u));
            (shared_by(inside, middle) >= wanted ? last : outside) = std::move(middle);
        }
        return {last, outside};
    }

    /// Adds the places at which the stretches to either side of each gap end.
    [[nodiscard]] std::vector<Place> refined(const std::vector<Place>& places) const {
        const auto link = [&](std::size_t i) {
            return i > 0 && i < places.size() ? shared_by(places[i - 1], places[i])
                                              : Invariance::none;
        };
        std::vector<Place> finer = {places[0]};
        const auto add = [&](const Place& place) {
            if (place.u > finer.back().u) finer.push_back(place);
        };
        for (std::size_t i = 1; i < places.size(); ++i) {
            if (link(i - 1) > link(i)) {
                const auto [last, next] = end_of(places[i - 1], places[i], link(i - 1));
                add(last);
                add(next);
            }
            if (link(i + 1) > shared_by(finer.back(), places[i])) {
                const auto [first, before] = end_of(places[i], finer.back(), link(i + 1));
                add(before);
                add(first);
            }
            add(places[i]);
        }
        return finer;
    }
};

void widen(EngagementFeature& feature, const Zones& zones) {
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
    const Splitter splitter{finder, move, slice,
                            std::min(end_tolerance / (path.length_of(move) + 1e-9), 1e-3)};
    std::vector<Place> places = {splitter.at(first_moment(path, move, zones.size()))};
    for (const Zones& own : zones)
        places.push_back(
            {static_cast<double>(places.size()) / static_cast<double>(zones.size()), own});
    places = splitter.refined(places);

    std::vector<EngagementFeature> features;
    // A gap within the tolerance is an end, and not a stretch.
    bool broken = false;
    for (std::size_t i = 1; i < places.size(); ++i) {
        const Invariance link = shared_by(places[i - 1], places[i]);
        if (places[i].u - places[i - 1].u <= splitter.tolerance) {
            broken |= !features.empty() && link < features.back().invariance;
            continue;
        }
        if (std::exchange(broken, false) || features.empty() || features.back().invariance != link)
            features.push_back({{features.empty() ? 0 : features.back().times.to}, link});
        features.back().times.to = places[i].u;
        widen(features.back(), places[i - 1].zones);
        widen(features.back(), places[i].zones);
    }
    if (features.empty()) features.emplace_back();
    features.back().times.to = 1;
    return features;
}

}  // namespace millfield
