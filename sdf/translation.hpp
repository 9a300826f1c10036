#pragma once

// The field of a tool's piece that moves in a line without turning, for callers that have no
// SweepTable.

#include "sdf/field.hpp"

namespace millfield {

/// The minimum of the piece's field along a segment in the piece's own frame, whose origin is the
/// tip and whose Z is the axis. The value is too low by at most `accuracy`. With the gradient it
/// makes a plane that is below the minimum along every shifted copy of the segment.
[[nodiscard]] FieldSample field_of_translation(const Profile& piece, const Vec3& from,
                                               const Vec3& to, double accuracy);

}  // namespace millfield
