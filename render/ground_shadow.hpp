#pragma once

// The soft shadow that a part casts on the plane that it stands on.

#include "render/camera.hpp"
#include "render/scene.hpp"

namespace millfield {

/// A small map of the shadow's strength under and around the part.
class GroundShadow {
public:
    GroundShadow(const Workpiece& part, const std::optional<SectionPlane>& section);

    /// The transform from a position in the picture to a point of the map. If the ground is not in
    /// view, it takes every position off the map.
    [[nodiscard]] Eigen::AffineCompact2d map_from_picture(const Camera& camera) const;
    /// The shadow's strength, from 0 in the open to 1 under material that rests on the ground.
    [[nodiscard]] float at(const Eigen::Vector2d& map_point) const;

    bool operator==(const GroundShadow&) const = default;

private:
    /// The map's lowest corner, at the height of the ground.
    Vec3 corner_;
    double step_;
    Image<float> map_;
};

}  // namespace millfield
