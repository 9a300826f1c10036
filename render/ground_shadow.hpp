#pragma once

#include "render/camera.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The soft shadow of a part on the table that it stands on.
class GroundShadow {
public:
    GroundShadow(const Workpiece& part, const std::optional<SectionPlane>& section);

    /// Takes a spot in the picture to its place on the table, or off it if that is not in view.
    [[nodiscard]] Eigen::AffineCompact2d places_from_spots(const Camera& camera) const;
    /// From 0 in the open to 1 under material that rests on the table.
    [[nodiscard]] float at(const Eigen::Vector2d& place) const;

    bool operator==(const GroundShadow&) const = default;

private:
    /// The corner of the map, at the table's height.
    Vec3 corner_;
    double step_;
    Image<float> map_;
};

}  // namespace millfield
