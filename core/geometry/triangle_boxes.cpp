#include "core/geometry/triangle_boxes.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

/// A box is divided until it wastes less than this fraction of the mesh's area. Then a line meets
/// only a few needlessly.
constexpr double max_waste_fraction = 2e-5;
/// A triangle is a sliver if it fills less than this fraction of its box, as seen along the axes.
constexpr double max_sliver_fill = 1.0 / 16;
/// Any mesh may have this many more boxes than triangles, which take some milliseconds to index.
constexpr double spare_boxes = 50'000;

Box bounds_of(const Triangle& triangle) {
    return Box(triangle[0]).extend(triangle[1]).extend(triangle[2]);
}

/// The side of a square with the area that a sliver's box shows along the axes, or else 0.
double wasted_width_of(const Triangle& triangle) {
    const Vec3 sizes = bounds_of(triangle).sizes();
    const double shown = sizes.x() * sizes.y() + sizes.y() * sizes.z() + sizes.z() * sizes.x();
    return area_vector(triangle).lpNorm<1>() / 2 < max_sliver_fill * shown ? std::sqrt(shown) : 0;
}

/// The bounds of the part of a triangle between two values of one coordinate.
Box bounds_within(const Triangle& triangle, int axis, Span slab) {
    Box box;
    for (std::size_t i = 0; i < 3; ++i) {
        const Vec3& from = triangle[i];
        const Vec3& to = triangle[(i + 1) % 3];
        if (from[axis] >= slab.from && from[axis] <= slab.to) box.extend(from);
        for (const double level : {slab.from, slab.to}) {
            if ((from[axis] < level) != (to[axis] < level))
                box.extend(from + (level - from[axis]) / (to[axis] - from[axis]) * (to - from));
        }
    }
    return box;
}

}  // namespace

std::vector<TriangleBox> tight_boxes_of(std::span<const Triangle> triangles) {
    double area = 0;
    double total_width = 0;
    double max_width = 0;
    for (const Triangle& triangle : triangles) {
        const double width = wasted_width_of(triangle);
        area += area_vector(triangle).norm() / 2;
        total_width += width;
        max_width = std::max(max_width, width);
    }
    const double box_width =
        std::max(std::sqrt(max_waste_fraction * area),
                 total_width / (spare_boxes + static_cast<double>(triangles.size()) / 2));
    std::vector<TriangleBox> boxes;
    if (max_width <= box_width) return boxes;
    for (std::uint32_t i = 0; i < triangles.size(); ++i) {
        const Box whole = bounds_of(triangles[i]);
        const int count = 1 + static_cast<int>(wasted_width_of(triangles[i]) / box_width);
        int axis = 0;
        whole.sizes().maxCoeff(&axis);
        const auto level = [&](double part) {
            return std::lerp(whole.min()[axis], whole.max()[axis], part / count);
        };
        for (int part = 0; part < count; ++part)
            boxes.push_back({bounds_within(triangles[i], axis, {level(part), level(part + 1)}), i});
    }
    return boxes;
}

}  // namespace millfield
