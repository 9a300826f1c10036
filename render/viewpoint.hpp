#pragma once

#include "render/camera.hpp"
#include "render/scene.hpp"

namespace millfield {

/// The side from which the least hides `point` and its surroundings, in a picture that is `width`
/// millimetres wide. Among sides that are as good, it is the nearest to `preferred`.
[[nodiscard]] View best_viewpoint(const Scene& scene, const Vec3& point, double width,
                                  View preferred = {});

}  // namespace millfield
