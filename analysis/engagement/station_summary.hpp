#pragma once

#include <string_view>

#include "analysis/engagement/contact.hpp"

namespace millfield {

enum class MillingKind : std::uint8_t { air, up, down, slot, centre, plunge };

[[nodiscard]] std::string_view name_of(MillingKind milling);

/// One station's engagement in a few numbers.
struct StationSummary {
    /// From the lowest engaged point to the highest, and across the travel.
    double axial_depth = 0;
    double radial_depth = 0;
    /// In mm². The first includes the second.
    double area = 0;
    double face_area = 0;
    /// In mm³ for a unit of `u`.
    double removal_rate = 0;
    MillingKind milling = MillingKind::air;
};

/// `contact` is from Feeler::contact. The spindle's direction tells up milling from down.
[[nodiscard]] StationSummary station_summary_of(const Contact& contact, double spindle_rpm);

}  // namespace millfield
