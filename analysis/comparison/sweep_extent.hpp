#pragma once

#include "analysis/comparison/candidate.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// No point of the candidate that is a film deep in the sweep lies farther along `direction` than
/// this. It is minus infinity if there is no such point. `at_probe` is the sweep's field there.
/// A reach below `known` may come out as that, which is quicker.
[[nodiscard]] double reach_of_sweep(const Sweep& sweep, const FieldSample& at_probe,
                                    const Candidate& candidate, const Vec3& direction,
                                    double known);

}  // namespace millfield
