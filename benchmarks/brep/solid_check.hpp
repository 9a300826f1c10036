#pragma once

#include <TopoDS_Shape.hxx>

#include "benchmarks/brep/referee.hpp"

namespace millfield::brep {

inline constexpr double surface_agreement = 1e-4;
inline constexpr double volume_agreement = 5e-4;

/// Open CASCADE's solid against our workpiece.
struct SolidCheck {
    /// By its own checker. Nothing else is compared on an invalid solid.
    bool is_valid = false;
    std::size_t faces = 0;
    /// Rays that met a milled surface in either.
    std::size_t points = 0;
    /// Along our normal. Infinite if only one of the two was hit.
    double worst_distance = 0;
    Disputes point_disputes;
    /// In what was removed, as a share of ours.
    double volume_difference = 0;
    /// Refereed only where no point is in dispute.
    Disputes volume_disputes;
};

[[nodiscard]] SolidCheck check_solid(const TopoDS_Shape& solid, const Stage& stage);

}  // namespace millfield::brep
