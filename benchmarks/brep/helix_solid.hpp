#pragma once

// The swept solid of a helical move, for Open CASCADE.

#include <TopoDS_Shape.hxx>

#include "core/model/motion.hpp"

namespace millfield::brep {

/// The solid that a flat cutter sweeps, up to the height `top`, on a helix that is wider than
/// itself and descends anticlockwise through less than half a turn. The walls are true cylinders.
/// The floor, which the cutter's trailing edge leaves, is a spline.
[[nodiscard]] TopoDS_Shape helix_solid(const Vec3& from, const Vec3& to, const Arc& arc,
                                       double radius, double top);

}  // namespace millfield::brep
