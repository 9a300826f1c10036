#pragma once

// Checks Open CASCADE's solid against our workpiece, by random rays and by the removed volume.

#include <TopoDS_Shape.hxx>

#include "benchmarks/brep/disagreements.hpp"
#include "benchmarks/brep/job_prefix.hpp"

namespace millfield::brep {

/// The kernels agree at a ray if their surfaces are this close, in mm. It is a thousand times Open
/// CASCADE's tolerance, so that only a wrong face exceeds it.
inline constexpr double surface_agreement = 1e-4;
/// The kernels agree on the removed volume within this fraction, which is what the manual promises
/// of ours.
inline constexpr double volume_agreement = 5e-4;

/// How Open CASCADE's solid compares with our workpiece.
struct SolidCheck {
    /// Whether Open CASCADE's own checker passes the solid. If not, nothing is compared.
    bool is_valid = false;
    std::size_t faces = 0;
    /// The number of rays that met a milled surface in either kernel.
    std::size_t points = 0;
    /// The greatest distance between the surfaces, along our normal. It is infinite if a ray hit
    /// only one of them.
    double worst_distance = 0;
    Disagreements point_disagreements;
    /// The difference between the removed volumes, as a fraction of ours.
    double volume_difference = 0;
    /// Brute force is asked about the volume only if the kernels agree at every ray.
    Disagreements volume_disagreements;
};

[[nodiscard]] SolidCheck check_solid(const TopoDS_Shape& solid, const JobPrefix& prefix);

}  // namespace millfield::brep
