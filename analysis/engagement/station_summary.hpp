#pragma once

// A station's engagement in the terms of the shop: depths of cut, and the kind of milling.

#include <string_view>

#include "analysis/engagement/contact.hpp"

namespace millfield {

/// `up` is conventional milling and `down` is climb milling. `centre` is a cut that is narrower
/// than the tool and about symmetric.
enum class MillingKind : std::uint8_t { air, up, down, slot, centre, plunge };

[[nodiscard]] std::string_view name_of(MillingKind milling);

/// One station's engagement in a few numbers.
struct StationSummary {
    /// The extent of the engaged surface along the axis (ap), and across the travel (ae).
    double axial_depth = 0;
    double radial_depth = 0;
    /// The engaged area in mm², and the part of it that is on flat faces.
    double area = 0;
    double face_area = 0;
    /// The removal rate, in mm³ for a unit of `u`.
    double removal_rate = 0;
    MillingKind milling = MillingKind::air;
};

/// `contact` is from ContactFinder::contact. The spindle's direction tells up milling from down
/// milling.
[[nodiscard]] StationSummary station_summary_of(const Contact& contact, double spindle_rpm);

}  // namespace millfield
