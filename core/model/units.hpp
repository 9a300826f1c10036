#pragma once

// The units that a program or a file may be written in. Once read, every length is in millimetres.

#include <cstdint>

#include "core/geometry/geometry.hpp"

namespace millfield {

enum class Units : std::uint8_t { mm, inch };

[[nodiscard]] constexpr double mm_per(Units units) {
    return units == Units::inch ? mm_per_inch : 1;
}

}  // namespace millfield
