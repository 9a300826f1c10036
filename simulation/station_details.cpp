#include "simulation/station_details.hpp"

namespace millfield {
namespace {

/// Over the height of the cut. With fewer the map's curves look stepped, and more slow down
/// playing.
constexpr double slices_in_map = 160;
/// Thin slices may find a sliver a little above the highest band of a contact.
constexpr double above_cut = 2;
constexpr double thinnest_map_slice = 1e-5;

}  // namespace

std::optional<ForceCoefficients> coefficients_if_given(const Material& material,
                                                       Warnings& warnings) {
    if (material.name.empty() && material.coefficients.empty() && !material.slots)
        return std::nullopt;
    return coefficients_of(material, warnings);
}

bool StationSampler::has_station(Moment moment) const {
    return moment.begun() > 0 && station_count(operation.path, moment.begun() - 1, 1) > 0;
}

StationDetails StationSampler::details_at(Moment moment, ContactFinder& finder) const {
    const std::size_t move = moment.begun() - 1;
    const double u = moment.u > 0 ? moment.u : 1;
    const Contact contact = finder.contact(move, u);
    StationDetails readout{.station = contact.station, .station_load = load_at(contact)};
    double top = 0;
    for (const Band& band : contact.bands) {
        if (band.is_face()) readout.bands.push_back(band);
        top = std::max(top, band.is_face() ? 0 : band.heights.to);
    }
    if (top == 0) return readout;
    const Contact sliced =
        finder.slices(move, u, std::max(top / slices_in_map, thinnest_map_slice), above_cut * top);
    readout.bands.insert(readout.bands.end(), sliced.bands.begin(), sliced.bands.end());
    readout.zones = zones_of(sliced);
    return readout;
}

StationLoad StationSampler::load_at(const Contact& contact) const {
    constexpr double cm3_min_per_mm3_s = 0.06;
    const std::size_t move = contact.station.move;
    const MoveSetting& setting = operation.path.setting_of(move);
    const MoveTiming timing = timing_of(operation, move);
    StationLoad station_load{.is_spindle_stopped =
                                 !contact.bands.empty() && timing.spindle_rpm == 0};
    if (timing.duration_s > 0)
        station_load.removal_cm3_min =
            cm3_min_per_mm3_s * removal_rate_of(contact) / timing.duration_s;
    if (coefficients && setting.cutter)
        station_load.load =
            load_of(contact, operation.path.cutters[*setting.cutter], *coefficients, timing);
    return station_load;
}

}  // namespace millfield
