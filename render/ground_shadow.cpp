#include "render/ground_shadow.hpp"

#include "core/support/parallel.hpp"
#include "octree/tracer.hpp"

namespace millfield {
namespace {

constexpr int cells = 72;
/// Free cells on each side of the part, for the shadow to fade over.
constexpr int border = 8;

/// Three of these along each axis come close to a Gaussian.
Image<float> blurred_and_turned(const Image<float>& map) {
    Image<float> result(map.size(), 0);
    for (int y = 0; y < cells; ++y) {
        for (int x = 1; x + 1 < cells; ++x)
            result(y, x) = (map(x - 1, y) + map(x, y) + map(x + 1, y)) / 3;
    }
    return result;
}

}  // namespace

GroundShadow::GroundShadow(const Workpiece& part, const std::optional<SectionPlane>& section)
    : corner_(part.bounds().center()),
      step_(part.bounds().sizes().head<2>().maxCoeff() / (cells - 2 * border)),
      map_({cells, cells}) {
    corner_ -= Vec3(step_ * cells, step_ * cells, part.bounds().sizes().z()) / 2;
    parallel_for(cells, [&](std::size_t row) {
        Tracer tracer(part);
        const int y = static_cast<int>(row);
        for (int x = 0; x < cells; ++x) {
            const Ray up{corner_ + step_ * Vec3(x + 0.5, y + 0.5, 0), Vec3::UnitZ()};
            const bool hidden = section && section->normal.dot(up.origin) > section->offset;
            const std::optional<Hit> hit = hidden ? std::nullopt : tracer.first_hit(up);
            map_(x, y) = hit ? static_cast<float>(1 / (1 + hit->distance / (6 * step_))) : 0;
        }
    });
    for (int pass = 0; pass < 8; ++pass) map_ = blurred_and_turned(map_);
}

Eigen::AffineCompact2d GroundShadow::places_from_spots(const Camera& camera) const {
    const auto place_of = [&](const ImagePoint& spot) -> Eigen::Vector2d {
        const Ray ray = camera.ray_through(spot);
        if (ray.direction.z() > -0.05) return {-1, -1};
        const Vec3 point = ray.at((corner_.z() - ray.origin.z()) / ray.direction.z());
        return (point - corner_).head<2>().array() / step_ - 0.5;
    };
    const Eigen::Vector2d origin = place_of({0, 0});
    Eigen::AffineCompact2d map;
    map.matrix() << place_of({1, 0}) - origin, place_of({0, 1}) - origin, origin;
    return map;
}

float GroundShadow::at(const Eigen::Vector2d& place) const {
    if (place.minCoeff() < 0 || place.maxCoeff() >= cells - 1) return 0;
    const Eigen::Vector2i low = place.cast<int>();
    const Eigen::Vector2f share = (place - low.cast<double>()).cast<float>();
    const auto in_row = [&](int y) {
        return map_(low.x(), y) * (1 - share.x()) + map_(low.x() + 1, y) * share.x();
    };
    return in_row(low.y()) * (1 - share.y()) + in_row(low.y() + 1) * share.y();
}

}  // namespace millfield
