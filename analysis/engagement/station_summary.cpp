#include "analysis/engagement/station_summary.hpp"

#include <array>

#include "analysis/engagement/band_circle.hpp"

namespace millfield {
namespace {

/// A cut is a slot if it spans this fraction of the engaged part's greatest diameter.
constexpr double slot_fraction = 0.99;
/// A cut is on centre if its two sides differ by less than this fraction of its width.
constexpr double centred_fraction = 0.1;
/// The sine of one degree. A tool that moves within that angle of its axis plunges.
constexpr double plunge_sine = 0.0175;

/// The least and the greatest cosine of an arc.
Span cosine_range(Span arc) {
    const auto [low, high] = std::minmax({std::cos(arc.from), std::cos(arc.to)});
    return {arc.from < std::numbers::pi && arc.to > std::numbers::pi ? -1 : low, high};
}

/// `across` is the engaged range along the station's y, and `widest` the greatest engaged radius.
MillingKind milling_of(const Station& station, Span across, double widest, double spindle_rpm) {
    const double width = across.to - across.from;
    if (station.velocity.dot(station.x) < plunge_sine * station.velocity.norm())
        return MillingKind::plunge;
    if (width >= 2 * slot_fraction * widest) return MillingKind::slot;
    const double off_centre = across.from + across.to;
    if (std::abs(off_centre) < centred_fraction * width) return MillingKind::centre;
    return (off_centre > 0) == (spindle_rpm >= 0) ? MillingKind::up : MillingKind::down;
}

}  // namespace

std::string_view name_of(MillingKind milling) {
    static constexpr std::array<std::string_view, 6> names = {"air",  "up",     "down",
                                                              "slot", "centre", "plunge"};
    return names[static_cast<std::size_t>(milling)];
}

StationSummary station_summary_of(const Contact& contact, double spindle_rpm) {
    if (contact.bands.empty()) return {};
    StationSummary summary{
        .axial_depth = contact.bands.back().heights.to - contact.bands.front().heights.from,
        .removal_rate = removal_rate_of(contact)};
    Span across{coordinate_limit, -coordinate_limit};
    double widest = 0;
    for (const Band& band : contact.bands) {
        const double area = band.radius * band.width * angle_rad_of(band.arcs);
        summary.area += area;
        summary.face_area += band.is_face() ? area : 0;
        const double outer = band.radius + band.width * std::abs(band.axial) / 2;
        widest = std::max(widest, outer);
        for (const Span& arc : band.arcs) {
            const Span cosines = cosine_range(arc);
            across = {std::min(across.from, outer * cosines.from),
                      std::max(across.to, outer * cosines.to)};
        }
    }
    summary.radial_depth = across.to - across.from;
    summary.milling = milling_of(contact.station, across, widest, spindle_rpm);
    return summary;
}

}  // namespace millfield
