#pragma once

#include "analysis/comparison/candidate.hpp"

namespace millfield {

enum class MeshSide : std::int8_t { inside = -1, outside = 1 };

/// Trims candidates to what lies deep on one side of a mesh. It remembers the last probe.
class MeshTrimmer {
public:
    explicit MeshTrimmer(const Mesh& mesh) : mesh_(mesh) {}

    /// The distance from the surface, negative on the other side.
    [[nodiscard]] double depth_at(const Vec3& point, MeshSide side);

    /// Keeps the last probe, beside whichever comes last from now on.
    void remember() { remembered_ = last_; }

    /// Removes only points that are no deeper than `level`. A split that it suggests leaves a face
    /// by `margin` on one side. Returns how many triangles it looked at.
    std::size_t trim(Candidate& candidate, MeshSide side, double level, double margin);

private:
    struct Dip;
    struct Sounding {
        Vec3 point = Vec3::Constant(INFINITY);
        NearestPoint nearest{Vec3::Zero(), nullptr};
        double distance = 0;
    };

    /// The point is known to be at least `clearance` from the surface.
    [[nodiscard]] bool contains(const Vec3& point, double clearance) const;
    [[nodiscard]] Dip lowest_dip(const Polytope& shape, const Vec3& up, double level) const;
    Dip trim_below(Candidate& candidate, const Vec3& up, MeshSide side, double lift) const;
    void trim_by_nearest(Candidate& candidate, const Vec3& up, double level) const;
    void suggest_crease(Candidate& candidate, const Dip& dip, const Vec3& up, MeshSide side,
                        double margin) const;

    const Mesh& mesh_;
    Sounding last_;
    Sounding remembered_;
};

}  // namespace millfield
