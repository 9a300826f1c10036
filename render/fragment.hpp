#pragma once

#include "core/support/image.hpp"
#include "render/scene.hpp"

namespace millfield {

/// What one ray from the camera met. It has no default value, so a picture is first
/// touched by the threads that fill it.
struct Fragment {
    /// Behind the camera's plane, in pixels. A double, since a close view is millions deep.
    double depth;
    /// In the view's frame.
    Eigen::Vector3f normal;
    /// Of a surface that was cut.
    SweepId sweep;
    Surface surface;

    [[nodiscard]] bool is_hit() const { return surface != Surface::none; }
};

}  // namespace millfield
