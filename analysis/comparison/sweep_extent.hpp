#pragma once

// Bounding how far a sweep reaches into a candidate.

#include "analysis/comparison/candidate_volume.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// An upper bound on `direction` · x for the points x of the candidate that are `boundary_margin`
/// deep in the sweep. It is minus infinity if there are none. `at_centre` is the sweep's field at
/// the candidate's centre. An extent below `known` may come out as `known`, which is quicker.
[[nodiscard]] double extent_of_sweep(const Sweep& sweep, const FieldSample& at_centre,
                                     const CandidateVolume& candidate, const Vec3& direction,
                                     double known);

}  // namespace millfield
