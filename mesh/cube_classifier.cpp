#include "mesh/cube_classifier.hpp"

#include <algorithm>

#include "mesh/fan_accuracy.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// Loose pieces are searched for down to this fraction of the tool's radius. Where two slots just
/// touch, the cost of the search grows with the inverse square of the fraction.
constexpr double loose_piece_fraction = 1.0 / 32;
/// A point for a corner of mesh stock lies this far below its triangle, in mm, so that rounding
/// cannot put it in the air.
constexpr double stock_point_depth = 1e-5;
/// The point also lies this far towards the triangle's centroid, in mm. That is ten times its
/// depth, which keeps it inside the adjoining faces at all but the sharpest edges.
constexpr double stock_point_inset = 1e-4;

bool is_near(const Vec3& point, const std::vector<TriangleFan>& fans, double distance) {
    return std::ranges::any_of(fans, [&](const TriangleFan& fan) {
        for (std::size_t i = 0; i < fan.rim.size(); ++i) {
            if (squared_distance(point, fan.triangle(i)) <= distance * distance) return true;
        }
        return false;
    });
}

/// Gives the fans' rims the keys and points of the loops, and returns whether they were the same
/// vertices. When an edge of the lattice is halved, its crossings get new keys, but move only by
/// rounding.
bool update_rims(std::vector<TriangleFan>& fans, const std::vector<Loop>& loops) {
    if (fans.size() != loops.size()) return false;
    for (std::size_t k = 0; k < loops.size(); ++k) {
        std::vector<TriangleFan::Vertex>& rim = fans[k].rim;
        if (rim.size() != loops[k].size()) return false;
        for (std::size_t i = 0; i < rim.size(); ++i) {
            const LoopVertex& vertex = loops[k][i];
            if ((rim[i].point - vertex.point).norm() > skin) return false;
            rim[i] = {vertex.key, vertex.point};
        }
    }
    return true;
}

/// A point just inside each corner of each triangle, unless another shell of the stock buries it.
std::vector<Vec3> corner_points_of(const Stock& stock, const Mesh& mesh) {
    std::vector<Vec3> points;
    for (const Triangle& triangle : mesh.triangles()) {
        const Vec3 lift = stock_point_depth * area_vector(triangle).normalized();
        if (contains(stock, centroid(triangle) + lift)) continue;
        for (const Vec3& corner : triangle) {
            const Vec3 inward = (centroid(triangle) - corner).normalized();
            points.emplace_back(corner + stock_point_inset * inward - lift);
        }
    }
    return points;
}

/// The centre of a box's bottom face, or of a bar's base.
Vec3 base_centre_of(const Workpiece& part) {
    const auto* bar = std::get_if<Cylinder>(&part.stock());
    const int axis = bar != nullptr ? bar->axis : 2;
    Vec3 point = part.bounds().center();
    point[axis] = part.bounds().min()[axis];
    return point;
}

}  // namespace

std::vector<Vec3> stock_points_of(const Workpiece& part) {
    const auto* mesh = std::get_if<Mesh>(&part.stock());
    std::vector<Vec3> points = mesh != nullptr ? corner_points_of(part.stock(), *mesh)
                                               : std::vector<Vec3>{base_centre_of(part)};
    Tracer tracer(part);
    std::erase_if(points, [&](const Vec3& point) { return !tracer.is_material(point); });
    return points;
}

Classification CubeClassifier::classify(const PendingCube& cube) {
    if (cube.fans) {
        std::vector<TriangleFan> fans = *cube.fans;
        if (update_rims(fans, loop_finder_.loops_of(cube.middle).loops))
            return {Classification::Kind::meshed, std::move(fans)};
    }
    const Box box = lattice_.box_of(cube.middle);
    const double side = lattice_.side_of(cube.middle);
    const BoxContents contents = queries_.contents_of(box);
    if (contents.uniform) return {Classification::Kind::uniform};
    // In a cube this small, any fan is within the accuracy of any surface.
    const bool is_smallest = side <= queries_.accuracy() || half_size_of(cube.middle) == 1;
    // A cube must be narrower than the radius of every tool that reaches it, so that no tool can
    // pass between its edges.
    const double radius = min_tool_radius(contents.sweeps);
    if (!is_smallest && (contents.has_small_leaves || side > radius))
        return {Classification::Kind::divide};

    const CubeLoops boundary = loop_finder_.loops_of(cube.middle);
    if (!is_smallest && boundary.has_unresolved_turn) return {Classification::Kind::divide};
    std::vector<TriangleFan> fans;
    for (const Loop& loop : boundary.loops) {
        FittedFan fit = fit_fan(loop, box, queries_);
        if (!is_smallest && !(fit.is_centre_on_surface &&
                              follows_surface(fit.fan, contents.sweeps, side, queries_))) {
            return {Classification::Kind::divide};
        }
        fans.push_back(std::move(fit.fan));
    }
    if (!is_smallest && misses_feature(cube, fans, radius)) return {Classification::Kind::divide};
    return {Classification::Kind::meshed, std::move(fans)};
}

double CubeClassifier::min_tool_radius(const std::vector<SweepId>& sweeps) const {
    double radius = INFINITY;
    for (const SweepId id : sweeps) radius = std::min(radius, queries_.sweeps()[id].profile.radius);
    return radius;
}

/// Whether the cube holds something that crosses none of its edges: a stock point away from the
/// fans, or a loose piece in a cube that seems to be air. `radius` is that of the smallest tool.
bool CubeClassifier::misses_feature(const PendingCube& cube, const std::vector<TriangleFan>& fans,
                                    double radius) {
    const auto is_meshed = [&](const Vec3& point) {
        return is_near(point, fans, queries_.accuracy());
    };
    if (!std::ranges::all_of(cube.stock_points, is_meshed)) return true;
    const Box box = lattice_.box_of(cube.middle);
    return fans.empty() && !queries_.is_material(box.min()) &&
           queries_.finds_material(box,
                                   std::max(loose_piece_fraction * radius, queries_.accuracy()));
}

}  // namespace millfield
