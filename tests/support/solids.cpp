#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

/// Adds a quadrilateral as two triangles, and leaves out either if two of its corners coincide.
void add_quad(Triangles& all, const Vec3& a, const Vec3& b, const Vec3& c, const Vec3& d) {
    if (a != b && b != c) all.push_back({a, b, c});
    if (c != d && d != a) all.push_back({a, c, d});
}

}  // namespace

Triangles block(const Box& box) {
    return relief(box, 1, [&](double, double) { return box.max().z(); });
}

Triangles relief(const Box& box, int steps, const std::function<double(double, double)>& height) {
    const auto low = [&](int i, int j) -> Vec3 {
        return box.min() + box.sizes().cwiseProduct(Vec3(i, j, 0)) / steps;
    };
    const auto top = [&](int i, int j) {
        return Vec3(low(i, j).x(), low(i, j).y(), height(low(i, j).x(), low(i, j).y()));
    };
    Triangles all;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            add_quad(all, top(i, j), top(i + 1, j), top(i + 1, j + 1), top(i, j + 1));
            add_quad(all, low(i, j), low(i, j + 1), low(i + 1, j + 1), low(i + 1, j));
        }
        add_quad(all, low(i, 0), low(i + 1, 0), top(i + 1, 0), top(i, 0));
        add_quad(all, low(i + 1, steps), low(i, steps), top(i, steps), top(i + 1, steps));
        add_quad(all, low(0, i + 1), low(0, i), top(0, i), top(0, i + 1));
        add_quad(all, low(steps, i), low(steps, i + 1), top(steps, i + 1), top(steps, i));
    }
    return all;
}

Triangles revolved(const std::vector<Eigen::Vector2d>& outline, int sides) {
    const auto at = [&](std::size_t corner, int side) {
        const Eigen::Vector2d& point = outline[corner % outline.size()];
        const ExactAngle turn(360.0 * (side % sides) / sides);
        return Vec3(point.x() * turn.cos, point.x() * turn.sin, point.y());
    };
    Triangles all;
    for (std::size_t i = 0; i < outline.size(); ++i) {
        for (int side = 0; side < sides; ++side)
            add_quad(all, at(i, side), at(i, side + 1), at(i + 1, side + 1), at(i + 1, side));
    }
    return all;
}

Triangles moved(Triangles triangles, const Frame& frame) {
    for (Triangle& triangle : triangles) {
        for (Vec3& corner : triangle) corner = frame * corner;
    }
    return triangles;
}

Triangles joined(Triangles first, const Triangles& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

}  // namespace millfield::test
