#pragma once

#include "render/image.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The soft shadow of a part on the table that it stands on.
class Shadow {
public:
    Shadow(const Workpiece& part, const std::optional<SectionPlane>& section);

    /// Where the ray meets the table: from 0 in the open to 1 under material that rests on it.
    [[nodiscard]] float along(const Ray& ray) const;

    bool operator==(const Shadow&) const = default;

private:
    /// The corner of the map, at the table's height.
    Vec3 corner_;
    double step_;
    Image<float> map_;
};

}  // namespace millfield
