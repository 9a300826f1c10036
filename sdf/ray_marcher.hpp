#pragma once

// Points and rays against a list of sweeps.

#include <vector>

#include "sdf/bundle.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// Where a walk along a ray ended.
struct MarchEnd {
    double distance = 0;
    /// If not, the sweeps remove the whole span, and `distance` is at or past its end.
    bool in_material = false;
    /// The earliest sweep whose surface is there, or 0 if the walk began in material.
    SweepId sweep = 0;
    /// Of that sweep's field.
    Vec3 gradient = Vec3::Zero();
};

/// A sweep whose bounds leave open whether it holds a point.
struct SweepCandidate {
    double lower;
    SweepId id;
};

/// A step along a ray that stays within one sweep. Sweep 0 is no step.
struct SafeStep {
    double distance = 0;
    SweepId sweep = 0;
};

/// Bounds in floats choose among the sweeps, and exact fields decide. It holds scratch memory, so
/// keep one for each worker and table.
class RayMarcher {
public:
    explicit RayMarcher(double slack = exact_slack) : search_(slack) {}

    /// Finds the first point of the span that no sweep removes, by leaving one sweep after another.
    [[nodiscard]] MarchEnd march(const Bundle& bundle, const Ray& ray, Span span);

    [[nodiscard]] bool removes(const Bundle& bundle, const Vec3& point);

private:
    /// Carries a leap on to the surface of its sweep, where the bounds have stopped short of it.
    double extend_to_surface(const Sweep& sweep, const Ray& ray, double step, double limit);
    /// Asks the suspects' exact fields. Returns the way out of one that holds the ray's origin, or
    /// 0 after noting in `end` whose surface is there.
    double exit_from_candidates(const SweepTable& table, const Ray& ray, double limit,
                                MarchEnd& end);

    FieldSearch search_;
    std::vector<SweepCandidate> candidates_;
};

}  // namespace millfield
