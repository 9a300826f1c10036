#include "mesh/cube_classifier.hpp"

#include <algorithm>

#include "mesh/fan_accuracy.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// Loose pieces are searched for down to this share of the tool's radius. Where two slots just
/// touch, the cost grows with its inverse square.
constexpr double loose_share = 1.0 / 32;

bool is_near(const Vec3& point, const std::vector<Patch>& patches, double distance) {
    return std::ranges::any_of(patches, [&](const Patch& patch) {
        for (std::size_t i = 0; i < patch.rim.size(); ++i) {
            if (squared_distance(point, patch.triangle(i)) <= distance * distance) return true;
        }
        return false;
    });
}

/// Gives the rims the names that the loops have, if they are the same points. An edge that is
/// halved keeps its crossings, and finds them again to within rounding.
bool rename(std::vector<Patch>& patches, const std::vector<Loop>& loops) {
    if (patches.size() != loops.size()) return false;
    for (std::size_t k = 0; k < loops.size(); ++k) {
        std::vector<Patch::Vertex>& rim = patches[k].rim;
        if (rim.size() != loops[k].size()) return false;
        for (std::size_t i = 0; i < rim.size(); ++i) {
            const Node& node = loops[k][i];
            if ((rim[i].point - node.point).norm() > skin) return false;
            rim[i] = {node.name, node.point};
        }
    }
    return true;
}

}  // namespace

std::vector<Vec3> landmarks_of(const Workpiece& part) {
    std::vector<Vec3> points;
    if (const auto* mesh = std::get_if<Mesh>(&part.stock())) {
        for (const Triangle& triangle : mesh->triangles()) {
            // Just inside each corner, unless another shell of the stock has buried it.
            const Vec3 lift = 1e-5 * area_vector(triangle).normalized();
            for (const Vec3& corner : triangle) {
                points.emplace_back(corner + 1e-4 * (centroid(triangle) - corner).normalized() -
                                    lift);
            }
            if (contains(part.stock(), centroid(triangle) + lift)) points.resize(points.size() - 3);
        }
    } else {
        const auto* bar = std::get_if<Cylinder>(&part.stock());
        const Box& box = part.bounds();
        points.emplace_back(box.center());
        points[0][bar != nullptr ? bar->axis : 2] = box.min()[bar != nullptr ? bar->axis : 2];
    }
    Tracer tracer(part);
    std::erase_if(points, [&](const Vec3& point) { return !tracer.is_material(point); });
    return points;
}

Ruling Judge::judge(const Cube& cube) {
    if (cube.patches) {
        std::vector<Patch> patches = *cube.patches;
        if (rename(patches, outliner_.outline_of(cube.site).loops))
            return {Ruling::Kind::meshed, std::move(patches)};
    }
    const Box box = lattice_.box_of(cube.site);
    const double side = lattice_.side_of(cube.site);
    const Contents contents = gauge_.contents_of(box);
    if (contents.uniform) return {Ruling::Kind::uniform};
    // Whatever is in so small a cube is near enough to any patch in it.
    const bool smallest = side <= gauge_.accuracy() || half_of(cube.site) == 1;
    // No tool fits between the edges of a cube that is narrower than its radius.
    const double radius = least_radius(contents.sweeps);
    if (!smallest && (contents.crowded || side > radius)) return {Ruling::Kind::divide};

    const Outline outline = outliner_.outline_of(cube.site);
    if (!smallest && outline.doubtful) return {Ruling::Kind::divide};
    std::vector<Patch> patches;
    for (const Loop& loop : outline.loops) {
        Fit fit = fit_patch(loop, box, gauge_);
        if (!smallest &&
            !(fit.hub_on_surface && follows_surface(fit.patch, contents.sweeps, side, gauge_))) {
            return {Ruling::Kind::divide};
        }
        patches.push_back(std::move(fit.patch));
    }
    if (!smallest && misses_something(cube, patches, radius)) return {Ruling::Kind::divide};
    return {Ruling::Kind::meshed, std::move(patches)};
}

double Judge::least_radius(const std::vector<SweepId>& sweeps) const {
    double radius = INFINITY;
    for (const SweepId id : sweeps) radius = std::min(radius, gauge_.sweeps()[id].profile.radius);
    return radius;
}

bool Judge::misses_something(const Cube& cube, const std::vector<Patch>& patches, double radius) {
    const auto is_meshed = [&](const Vec3& point) {
        return is_near(point, patches, gauge_.accuracy());
    };
    if (!std::ranges::all_of(cube.landmarks, is_meshed)) return true;
    const Box box = lattice_.box_of(cube.site);
    return patches.empty() && !gauge_.is_material(box.min()) &&
           gauge_.finds_material(box, std::max(loose_share * radius, gauge_.accuracy()));
}

}  // namespace millfield
