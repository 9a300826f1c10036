#pragma once

// The queries that meshing makes of the exact part: points, short rays, edges and boxes.

#include <optional>
#include <vector>

#include "octree/tracer.hpp"
#include "sdf/cull.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// What a box holds, as far as bounds on the sweeps' fields can show.
struct BoxContents {
    /// The box is all material or all air.
    bool uniform = false;
    /// The workpiece's leaves here are much smaller than the box, so `sweeps` was not filled.
    bool has_small_leaves = false;
    /// The sweeps that may make surface in the box, sorted.
    std::vector<SweepId> sweeps;
};

/// Answers queries about one workpiece, which must outlive it. No answer depends on earlier ones,
/// so two cubes agree about the edges that they share. It holds scratch memory, so each worker
/// needs its own.
class PartQueries {
public:
    /// `accuracy` is how far the surface may be from a point that counts as on it.
    PartQueries(const Workpiece& part, double accuracy)
        : part_(part), tracer_(part), accuracy_(accuracy) {}

    [[nodiscard]] const SweepTable& sweeps() const { return part_.sweeps(); }
    [[nodiscard]] double accuracy() const { return accuracy_; }
    [[nodiscard]] bool is_material(const Vec3& point) { return tracer_.is_material(point); }
    /// Samples a sweep's field. The value is on the correct side of `level`, but may be too high.
    [[nodiscard]] FieldSample field(SweepId sweep, const Vec3& point, double level) {
        return fields_.at(sweeps()[sweep], point, {level, level});
    }

    /// Finds the surface within `reach` of a point, with a ray that comes from the side that
    /// `outward` points to.
    [[nodiscard]] std::optional<Hit> surface_near(const Vec3& point, const Vec3& outward,
                                                  double reach);

    /// Finds where the surface crosses an edge, in order. The edge is a box that has extent along
    /// one axis only. The count is odd exactly if one end is in material. A gap in the material
    /// that is shorter than the accuracy may be missed.
    [[nodiscard]] std::vector<Hit> crossings(const Box& edge, bool starts_in_material,
                                             bool ends_in_material);

    [[nodiscard]] BoxContents contents_of(const Box& box) const;

    /// Searches a box for material. It is sure to find any piece that contains a cube of side
    /// `min_side`.
    [[nodiscard]] bool finds_material(const Box& box, double min_side);

private:
    void add_gaps(const Box& edge, std::vector<Hit>& found);
    std::optional<Vec3> air_in(const Box& edge);
    std::optional<Vec3> air_in_bundle(const Box& edge);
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
