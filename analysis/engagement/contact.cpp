#include "analysis/engagement/contact.hpp"

#include <algorithm>

namespace millfield {

Sinusoid normal_speed_of(const Station& station, const Band& band) {
    const double lever = band.height * band.radial - band.radius * band.axial;
    const Vec3 sideways = band.radial * station.velocity + lever * station.turning;
    return {band.axial * station.velocity.dot(station.pose.axis), sideways.dot(station.x),
            sideways.dot(station.y)};
}

double removal_rate_of(const Contact& contact) {
    double sum = 0;
    for (const Band& band : contact.bands) {
        const Sinusoid speed = normal_speed_of(contact.station, band);
        for (const Span& arc : band.arcs) sum += band.radius * band.width * speed.integral(arc);
    }
    return sum;
}

std::vector<Zone> zones_of(const Contact& contact) {
    std::vector<Zone> zones;
    // The zones that reach up to the last band, and so may go on into this one.
    std::vector<std::size_t> open;
    std::vector<std::size_t> still_open;
    for (const Band& band : contact.bands) {
        if (band.is_face()) continue;
        for (const Span& arc : band.arcs) {
            const auto below = std::ranges::find_if(open, [&](std::size_t zone) {
                return zones[zone].heights.to == band.heights.from &&
                       is_same_arc(zones[zone].phi_rad, arc);
            });
            still_open.push_back(below != open.end() ? *below : zones.size());
            if (below == open.end()) zones.push_back({arc, band.heights});
            zones[still_open.back()].heights.to = band.heights.to;
        }
        open.swap(still_open);
        still_open.clear();
    }
    return zones;
}

}  // namespace millfield
