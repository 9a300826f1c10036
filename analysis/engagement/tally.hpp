#pragma once

#include <string_view>

#include "analysis/engagement/contact.hpp"

namespace millfield {

enum class Milling : std::uint8_t { air, up, down, slot, centre, plunge };

[[nodiscard]] std::string_view name_of(Milling milling);

/// One station's engagement in a few numbers.
struct Tally {
    /// From the lowest engaged point to the highest, and across the travel.
    double axial_depth = 0;
    double radial_depth = 0;
    /// In mm². The first includes the second.
    double area = 0;
    double face_area = 0;
    /// In mm³ for a unit of `u`.
    double removal = 0;
    Milling milling = Milling::air;
};

/// `contact` is from Feeler::contact. The spindle's direction tells up milling from down.
[[nodiscard]] Tally tally_of(const Contact& contact, double spindle_rpm);

}  // namespace millfield
