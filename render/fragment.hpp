#pragma once

// What casting stores for each ray, for shading to use afterwards.

#include "core/support/image.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The surface that one ray from the camera met. Its members have no defaults, so that a picture's
/// memory is first touched by the threads that fill it.
struct Fragment {
    /// The distance behind the camera's plane, in pixels. It is a double because a close-up is
    /// millions of pixels deep.
    double depth;
    /// The unit normal, in the view's frame.
    Eigen::Vector3f normal;
    /// The sweep that made the surface, if it was cut.
    SweepId sweep;
    Surface surface;

    [[nodiscard]] bool is_hit() const { return surface != Surface::none; }
};

}  // namespace millfield
