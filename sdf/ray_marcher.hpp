#pragma once

// Points and rays against a list of sweeps, such as one leaf's.
//
// A ray is in air for as long as some sweep holds it. So it steps to where it leaves that sweep, in
// closed form if there is one, and repeats this until it stands in no sweep, which is on the
// surface. Unlike sphere tracing, it never creeps along a floor that it runs close to.

#include <vector>

#include "sdf/bundle.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// Where a march along a ray ended.
struct MarchEnd {
    double distance = 0;
    /// Whether it met material. If not, the sweeps remove the whole span, and `distance` is at or
    /// past its end.
    bool in_material = false;
    /// The earliest sweep whose surface is there, or 0 if the march began in material.
    SweepId sweep = 0;
    /// The gradient of that sweep's field.
    Vec3 gradient = Vec3::Zero();
};

/// A sweep whose bounds leave open whether it holds a point, with the lower bound on its field
/// there.
struct SweepCandidate {
    double lower;
    SweepId id;
};

/// A step along a ray that is proved to stay within one sweep. If `sweep` is 0 there is no such
/// step.
struct SafeStep {
    double distance = 0;
    SweepId sweep = 0;
};

/// Marches rays through bundles. Bounds in floats choose among the sweeps, and exact fields decide.
/// It holds scratch memory, so keep one for each worker and table.
class RayMarcher {
public:
    /// `slack` is that of a FieldSearch.
    explicit RayMarcher(double slack = exact_slack) : search_(slack) {}

    /// Finds the first point of the span that no sweep removes. The span must lie in the bundle's
    /// box.
    [[nodiscard]] MarchEnd march(const Bundle& bundle, const Ray& ray, Span span);

    /// Whether any sweep removes the point, which must lie in the bundle's box.
    [[nodiscard]] bool removes(const Bundle& bundle, const Vec3& point);

private:
    /// Lengthens a safe step to the surface of its sweep, which the bounds stop short of.
    double extend_to_surface(const Sweep& sweep, const Ray& ray, double step, double limit);
    /// Evaluates the candidates' exact fields at the ray's origin. Returns the exit distance of one
    /// that holds it, or else 0, after noting in `end` whose surface is there.
    double exit_from_candidates(const SweepTable& table, const Ray& ray, double limit,
                                MarchEnd& end);

    FieldSearch search_;
    std::vector<SweepCandidate> candidates_;
};

}  // namespace millfield
