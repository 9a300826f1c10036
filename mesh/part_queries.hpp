#pragma once

#include <optional>
#include <vector>

#include "octree/tracer.hpp"
#include "sdf/cull.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// What a box holds, as far as bounds can tell.
struct Contents {
    /// It is all material or all air.
    bool uniform = false;
    /// The workpiece's leaves are much smaller than the box, and `sweeps` is not filled.
    bool crowded = false;
    /// Those that may make surface in it.
    std::vector<SweepId> sweeps;
};

/// The questions that meshing asks of the exact part. No answer depends on those before it, so two
/// cubes agree about what they share. Keep one for each worker.
class Gauge {
public:
    /// `accuracy` is how far the surface may be from a point that counts as on it.
    Gauge(const Workpiece& part, double accuracy)
        : part_(part), tracer_(part), accuracy_(accuracy) {}

    [[nodiscard]] const SweepTable& sweeps() const { return part_.sweeps(); }
    [[nodiscard]] double accuracy() const { return accuracy_; }
    [[nodiscard]] bool is_material(const Vec3& point) { return tracer_.is_material(point); }
    /// Exact only in telling whether the value is below `level`.
    [[nodiscard]] FieldSample field(SweepId sweep, const Vec3& point, double level) {
        return fields_.at(sweeps()[sweep], point, {level, level});
    }

    /// The surface within `reach` of a point, approached from the side that `outward` points to.
    [[nodiscard]] std::optional<Hit> touch(const Vec3& point, const Vec3& outward, double reach);

    /// Where the surface crosses a stretch along an axis, in order. The count is odd exactly if the
    /// ends differ. A gap in the material that is shorter than the accuracy may be passed over.
    [[nodiscard]] std::vector<Hit> crossings(const Box& stretch, bool starts_in_material,
                                             bool ends_in_material);

    [[nodiscard]] Contents contents_of(const Box& box) const;

    /// Searches a box for material. It finds any that holds a cube of side `finest`.
    [[nodiscard]] bool finds_material(const Box& box, double finest);

private:
    void add_gaps(const Box& stretch, std::vector<Hit>& found);
    std::optional<Vec3> air_in(const Box& stretch);
    std::optional<Vec3> air_in_bundle(const Box& stretch);
    Hit end_of_air(const Vec3& air, const Vec3& material);

    const Workpiece& part_;
    Tracer tracer_;
    FieldSearch fields_;
    double accuracy_;
    Bundle bundle_;
    std::vector<LowerPlanes> planes_;
    std::vector<StockInterval> intervals_;
};

}  // namespace millfield
