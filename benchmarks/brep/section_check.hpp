#pragma once

// Checks our engagement angles against circles of the cutter that Open CASCADE intersects with its
// solid.

#include <TopoDS_Shape.hxx>

#include "benchmarks/brep/disagreements.hpp"
#include "benchmarks/brep/job_prefix.hpp"

namespace millfield::brep {

/// The kernels agree if no wider arc than this is engaged in only one of them. Where a circle
/// touches a wall, Open CASCADE's tolerance of 1e-7 mm is worth about 0.01°.
inline constexpr double angle_agreement_deg = 0.02;

/// Engagement angles from sectioning Open CASCADE's solid, against our zones.
struct SectionCheck {
    /// The number of the cutter's circles that are engaged in either kernel.
    std::size_t circles = 0;
    /// The widest arc that is engaged in only one kernel.
    double worst_deg = 0;
    Disagreements disagreements;
};

/// Compares the kernels at four stations of the move that follows the prefix.
[[nodiscard]] SectionCheck check_sections(const TopoDS_Shape& solid, const JobPrefix& prefix);

}  // namespace millfield::brep
