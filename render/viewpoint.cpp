#include "render/viewpoint.hpp"

#include <algorithm>

#include "render/scene_tracer.hpp"

namespace millfield {
namespace {

/// The share of the picture's width, each way from the point, that should be in sight.
constexpr double surroundings = 0.06;
// What counts against a view, where a hidden point counts 1.
constexpr double cost_of_hidden_surroundings = 0.6;
constexpr double cost_of_tool = 0.5;
constexpr double cost_of_glancing = 0.3;
/// Seen along an axis, a block is a flat drawing.
constexpr double cost_of_square_view = 0.15;
constexpr double cost_of_half_turn = 0.25;

/// From 0 if the ray gets to its origin, to 1 if it is stopped `reach` or more short of it.
double cover_along(const SceneHit& seen, double reach) {
    if (seen.surface == Surface::none) return 0;
    return std::clamp(-seen.hit.distance / reach, 0.0, 1.0);
}

/// The point of a collision lies within the tool, which no view can help. It is looked at apart.
double cost_of_view(const Eigen::Matrix3d& view_from_part, const Vec3& point, double reach,
                    SceneTracer& bare, SceneTracer& whole) {
    const Vec3 direction = -view_from_part.row(2);
    const SceneHit seen = bare.along({point, direction});
    double cost = cover_along(seen, reach / 4) +
                  cost_of_tool * cover_along(whole.along({point, direction}), 8 * reach);
    if (direction.cwiseAbs().minCoeff() < 0.01) cost += cost_of_square_view;
    // A face that is seen from 45 degrees shows its depth, and is as good as one seen square.
    if (seen.surface != Surface::none)
        cost += cost_of_glancing * std::max(1 + seen.hit.normal.dot(direction) / 0.6, 0.0);
    for (const int axis : {0, 1}) {
        for (const double side : {-reach, reach}) {
            const Ray beside{point + side * view_from_part.row(axis).transpose(), direction};
            cost += cost_of_hidden_surroundings / 4 * cover_along(bare.along(beside), 8 * reach);
        }
    }
    return cost;
}

std::vector<View> views_around(View preferred) {
    std::vector<View> views{preferred};
    for (const double elevation_deg : {40, 20, 65, 90, 0, -35, -90}) {
        for (int azimuth_deg = -150; azimuth_deg <= 180; azimuth_deg += 30)
            views.push_back({static_cast<double>(azimuth_deg), elevation_deg});
    }
    return views;
}

}  // namespace

View best_viewpoint(const Scene& scene, const Vec3& point, double width, View preferred) {
    Scene without_tool = scene;
    without_tool.tool.reset();
    SceneTracer bare(without_tool);
    SceneTracer whole(scene);
    const Eigen::Matrix3d from = frame_of(preferred);
    return std::ranges::min(views_around(preferred), {}, [&](View view) {
        const Eigen::Matrix3d frame = frame_of(view);
        const double turn_rad = Eigen::AngleAxisd(frame * from.transpose()).angle();
        return cost_of_view(frame, point, surroundings * width, bare, whole) +
               cost_of_half_turn * turn_rad / (full_turn_rad / 2);
    });
}

}  // namespace millfield
