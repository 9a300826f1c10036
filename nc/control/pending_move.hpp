#pragma once

#include <optional>

#include "core/model/toolpath.hpp"

namespace millfield {

/// What a position means while rotary axes are off zero.
enum class Control : std::uint8_t {
    slides,   ///< where the linear axes stand
    tip,      ///< where the tip is on the part
    centred,  ///< as `slides`, on a table that turns about the part's origin
};

/// Bit 0 is X, 1 is Y and 2 is Z.
using AxisSet = unsigned;
inline constexpr AxisSet all_axes = 7;

/// A move on its way from a reader to the toolpath.
struct PendingMove {
    Vec3 end = Vec3::Zero();
    Vec3 axis = Vec3::UnitZ();
    /// G-code's rotary axes, until the machine's kinematics have made `axis` of them.
    Vec3 angles_deg = Vec3::Zero();
    Control control = Control::slides;
    std::optional<Arc> arc;
    MoveSetting setting;
    std::uint32_t line = 0;
    /// Those that the program had not given before this move.
    AxisSet ungiven = 0;
    bool rapid = false;
    bool start_unknown = false;
};

}  // namespace millfield
