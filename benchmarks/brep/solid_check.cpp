#include "benchmarks/brep/solid_check.hpp"

#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <GProp_GProps.hxx>
#include <IntCurvesFace_ShapeIntersector.hxx>
#include <Precision.hxx>
#include <TopExp_Explorer.hxx>
#include <gp_Lin.hxx>

#include "benchmarks/brep/shapes.hpp"
#include "benchmarks/support/material_oracle.hpp"
#include "octree/mill.hpp"
#include "octree/tracer.hpp"
#include "octree/volume.hpp"

namespace millfield::brep {
namespace {

using bench::MaterialOracle;
constexpr int rays = 1000;
constexpr double no_hit = std::numeric_limits<double>::infinity();
/// The standard error of our volume, as a fraction. It must be well below the agreement asked for.
constexpr double our_volume_error = volume_agreement / 10;
/// The relative error of Open CASCADE's volume of the whole solid. It is so small because a short
/// finish removes only a ten-thousandth of the stock.
constexpr double their_volume_error = 1e-9;
/// The number of columns along each side of `oracle_volume`'s grid. Under a ball's finish, the
/// volume is then good to about 0.02 %.
constexpr int columns = 64;

/// A ray from outside the stock, up to 55° off the vertical, that passes the tool at a random
/// moment.
Ray ray_at_cut(const JobPrefix& prefix, test::Rng& rng) {
    const std::size_t move = rng.below(static_cast<int>(prefix.moves));
    const double radius = prefix.tool().diameter / 2;
    const auto scatter = [&](double z) { return Vec3{rng.between(-1, 1), rng.between(-1, 1), z}; };
    const Vec3 tip = prefix.path.pose_of(move, rng.between(0, 1)).tip;
    const Vec3 target = tip + radius * scatter(0);
    const Vec3 direction = scatter(-1).normalized();
    return {target - prefix.stock.sizes().norm() * direction, direction};
}

double their_distance(IntCurvesFace_ShapeIntersector& solid, const Ray& ray) {
    solid.Perform(gp_Lin(point_of(ray.origin), direction_of(ray.direction)), 0,
                  Precision::Infinite());
    double nearest = no_hit;
    for (int i = 1; i <= solid.NbPnt(); ++i) nearest = std::min(nearest, solid.WParameter(i));
    return nearest;
}

/// Whether air turns to material within `margin` of a point of the ray.
bool is_surface(const MaterialOracle& oracle, const Ray& ray, double distance, double margin) {
    return !oracle.is_material(ray.at(distance - margin)) &&
           oracle.is_material(ray.at(distance + margin));
}

void compare_points(const TopoDS_Shape& solid, const Workpiece& part, const JobPrefix& prefix,
                    SolidCheck& check) {
    IntCurvesFace_ShapeIntersector intersector;
    intersector.Load(solid, Precision::Confusion());
    Tracer tracer(part);
    const MaterialOracle oracle({prefix.stock, prefix.cut_path()});
    test::Rng rng(prefix.moves);
    for (int i = 0; i < rays; ++i) {
        const Ray ray = ray_at_cut(prefix, rng);
        const std::optional<Hit> hit = tracer.first_hit(ray);
        const double ours = hit ? hit->distance : no_hit;
        const double theirs = their_distance(intersector, ray);
        const double slant = hit ? std::abs(hit->normal.dot(ray.direction)) : 1;
        const double distance = ours == theirs ? 0 : std::abs(ours - theirs) * slant;
        const bool agrees = distance <= surface_agreement;
        if (!agrees || (hit && hit->sweep)) ++check.points;
        check.worst_distance = std::max(check.worst_distance, distance);
        if (agrees) continue;
        const double margin = surface_agreement / 10 / slant;
        check.point_disagreements.add(
            (!hit || is_surface(oracle, ray, ours, margin)) &&
            (theirs > ours || !oracle.is_material(ray.at(theirs + margin))));
    }
}

/// The removed volume by brute force, as the sum of the depths of cut over a grid. To spare a
/// search, each depth comes from our workpiece and the oracle confirms it. There is no result if it
/// cannot.
std::optional<double> oracle_volume(const Workpiece& part, const JobPrefix& prefix) {
    Box region;
    for (std::size_t move = 0; move < prefix.moves; ++move)
        region.extend(prefix.path.moves[move].end);
    const Vec3 margin = Vec3::Constant(prefix.tool().diameter / 2);
    region = Box(region.min() - margin, region.max() + margin).intersection(prefix.stock);
    const Vec3 step = region.sizes() / columns;
    Tracer tracer(part);
    const MaterialOracle oracle({prefix.stock, prefix.cut_path()});
    double depths = 0;
    for (int row = 0; row < columns; ++row) {
        for (int column = 0; column < columns; ++column) {
            const Vec3 place = region.min() + step.cwiseProduct(Vec3(column + 0.5, row + 0.5, 0));
            const Ray ray{{place.x(), place.y(), prefix.stock.max().z() + 1}, -Vec3::UnitZ()};
            const std::optional<Hit> hit = tracer.first_hit(ray);
            if (hit && !is_surface(oracle, ray, hit->distance, surface_agreement))
                return std::nullopt;
            depths += hit ? hit->distance - 1 : prefix.stock.sizes().z();
        }
    }
    return depths * step.x() * step.y();
}

void compare_volumes(const TopoDS_Shape& solid, const Workpiece& part, const JobPrefix& prefix,
                     SolidCheck& check) {
    GProp_GProps properties;
    BRepGProp::VolumeProperties(solid, properties, their_volume_error);
    const double theirs = prefix.stock.volume() - properties.Mass();
    Progress progress;
    const double ours = removed_volume(part, progress, our_volume_error).mm3;
    check.volume_difference = std::abs(theirs / ours - 1);
    if (check.volume_difference <= volume_agreement || check.point_disagreements.count() > 0)
        return;
    const std::optional<double> truth = oracle_volume(part, prefix);
    check.volume_disagreements.add(truth && std::abs(ours - *truth) < std::abs(theirs - *truth));
}

}  // namespace

SolidCheck check_solid(const TopoDS_Shape& solid, const JobPrefix& prefix) {
    SolidCheck check;
    for (TopExp_Explorer face(solid, TopAbs_FACE); face.More(); face.Next()) ++check.faces;
    check.is_valid = check.faces > 0 && BRepCheck_Analyzer(solid).IsValid();
    if (!check.is_valid) return check;
    Progress progress;
    const Workpiece part = mill(prefix.stock, prefix.cut_path(), progress);
    compare_points(solid, part, prefix, check);
    compare_volumes(solid, part, prefix, check);
    return check;
}

}  // namespace millfield::brep
