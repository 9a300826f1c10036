#pragma once

#include <limits>

#include "render/image.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

/// What one ray from the camera met.
struct Fragment {
    /// Along the ray, in pixels. A double, since a close view is millions of pixels deep.
    double depth = std::numeric_limits<double>::infinity();
    /// In the view's frame.
    Eigen::Vector3f normal = Eigen::Vector3f::UnitZ();
    /// 0 on uncut stock.
    SweepId sweep = 0;

    [[nodiscard]] bool is_hit() const { return depth < std::numeric_limits<double>::infinity(); }
};

}  // namespace millfield
