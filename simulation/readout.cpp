#include "simulation/readout.hpp"

namespace millfield {
namespace {

/// Over the height of the cut. With fewer the map's curves look stepped, and more slow down
/// playing.
constexpr double slices_in_map = 160;
/// Thin slices may find a sliver a little above the highest band of a contact.
constexpr double above_cut = 2;
constexpr double thinnest_map_slice = 1e-5;

}  // namespace

std::optional<Coefficients> coefficients_if_given(const Material& material, Warnings& warnings) {
    if (material.name.empty() && material.coefficients.empty() && !material.slots)
        return std::nullopt;
    return coefficients_of(material, warnings);
}

bool Meter::can_read(Moment moment) const {
    return moment.begun() > 0 && stations_of(operation.path, moment.begun() - 1, 1) > 0;
}

Readout Meter::readout_at(Moment moment, Feeler& feeler) const {
    const std::size_t move = moment.begun() - 1;
    const double u = moment.u > 0 ? moment.u : 1;
    const Contact contact = feeler.contact(move, u);
    Readout readout{.station = contact.station, .effort = effort_of(contact)};
    double top = 0;
    for (const Band& band : contact.bands) {
        if (band.is_face()) readout.bands.push_back(band);
        top = std::max(top, band.is_face() ? 0 : band.heights.to);
    }
    if (top == 0) return readout;
    const Contact sliced =
        feeler.slices(move, u, std::max(top / slices_in_map, thinnest_map_slice), above_cut * top);
    readout.bands.insert(readout.bands.end(), sliced.bands.begin(), sliced.bands.end());
    readout.zones = zones_of(sliced);
    return readout;
}

Effort Meter::effort_of(const Contact& contact) const {
    constexpr double cm3_min_per_mm3_s = 0.06;
    const std::size_t move = contact.station.move;
    const Setting& setting = operation.path.setting_of(move);
    const Pace pace = pace_of(operation, move);
    Effort effort{.is_stalled = !contact.bands.empty() && pace.spindle_rpm == 0};
    if (pace.duration_s > 0)
        effort.removal_cm3_min = cm3_min_per_mm3_s * removal_of(contact) / pace.duration_s;
    if (coefficients && setting.cutter)
        effort.load =
            load_of(contact, operation.path.cutters[*setting.cutter], *coefficients, pace);
    return effort;
}

}  // namespace millfield
