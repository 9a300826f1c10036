#pragma once

#include <TopoDS_Shape.hxx>

#include "benchmarks/brep/referee.hpp"

namespace millfield::brep {

/// Where a circle touches a wall, Open CASCADE's tolerance of 1e-7 mm is worth about 0.01°.
inline constexpr double angle_agreement_deg = 0.02;

/// Engagement angles from sectioning Open CASCADE's solid, against our zones.
struct SectionCheck {
    /// Circles of the cutter that are engaged in either.
    std::size_t circles = 0;
    /// The widest stretch that is engaged in only one.
    double worst_deg = 0;
    Disputes disputes;
};

/// At stations of the move that comes next.
[[nodiscard]] SectionCheck check_sections(const TopoDS_Shape& solid, const Stage& stage);

}  // namespace millfield::brep
