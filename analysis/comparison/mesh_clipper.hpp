#pragma once

// Clipping candidates by their distance from a mesh.

#include "analysis/comparison/candidate_volume.hpp"

namespace millfield {

enum class MeshSide : std::int8_t { inside = -1, outside = 1 };

/// Clips candidates to what lies deep on one side of a mesh. It remembers the last point that it
/// measured, so keep one for each worker.
class MeshClipper {
public:
    explicit MeshClipper(const Mesh& mesh) : mesh_(mesh) {}

    /// The distance of a point from the surface. It is negative if the point is not on `side`.
    [[nodiscard]] double depth_at(const Vec3& point, MeshSide side);

    /// Keeps the last point's distance, so that asking for it again later costs nothing.
    void remember() { remembered_ = last_; }

    /// Removes only points that are no deeper than `level`. A split that it suggests passes
    /// `margin` to one side of a face. Returns how many triangles it looked at.
    std::size_t clip(CandidateVolume& candidate, MeshSide side, double level, double margin);

private:
    struct LowestPoint;
    /// A point, the nearest point of the mesh, and the distance, which is negative inside.
    struct DistanceSample {
        Vec3 point = Vec3::Constant(INFINITY);
        NearestPoint nearest{Vec3::Zero(), nullptr};
        double distance = 0;
    };

    /// Whether the mesh holds a point that is known to be at least `clearance` from the surface.
    [[nodiscard]] bool contains(const Vec3& point, double clearance) const;
    [[nodiscard]] LowestPoint lowest_point_in(const Polytope& shape, const Vec3& up,
                                              double level) const;
    LowestPoint clip_below(CandidateVolume& candidate, const Vec3& up, MeshSide side,
                           double lift) const;
    void clip_by_nearest(CandidateVolume& candidate, const Vec3& up, double level) const;
    void suggest_crease(CandidateVolume& candidate, const LowestPoint& low, const Vec3& up,
                        MeshSide side, double margin) const;

    const Mesh& mesh_;
    DistanceSample last_;
    DistanceSample remembered_;
};

}  // namespace millfield
