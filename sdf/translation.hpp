#pragma once

#include "sdf/field.hpp"

namespace millfield {

/// The least field of a piece along a straight way in its own frame, whose origin is the tip and
/// whose Z is the axis. The value is low by at most `accuracy`, and with the gradient it makes a
/// plane below the least field of every parallel way.
[[nodiscard]] FieldSample field_of_translation(const Profile& piece, const Vec3& from,
                                               const Vec3& to, double accuracy);

}  // namespace millfield
