#pragma once

#include "octree/workpiece.hpp"
#include "render/image.hpp"

namespace millfield {

/// The soft shadow of a part on the table that it stands on.
class Shadow {
public:
    explicit Shadow(const Workpiece& part);

    /// Where the ray meets the table: from 0 in the open to 1 under material that rests on it.
    [[nodiscard]] float along(const Ray& ray) const;

private:
    /// The corner of the map, at the table's height.
    Vec3 corner_;
    double step_;
    Image<float> map_;
};

}  // namespace millfield
