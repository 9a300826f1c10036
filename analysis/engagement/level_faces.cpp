#include "analysis/engagement/level_faces.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// Directions that differ by less are parallel: a face is then level to a nanometre across a
/// cutter.
constexpr double parallel_rad = 1e-7;
/// Faces whose heights differ by less than this, in mm, are one.
constexpr double same_height = 1e-7;

bool is_parallel(const Vec3& one, const Vec3& other) {
    return one.cross(other).squaredNorm() <= parallel_rad * parallel_rad * other.squaredNorm();
}

/// Collects the distinct heights of level faces within a range above the tip.
class LevelFaceList {
public:
    LevelFaceList(const Pose& pose, Span heights) : pose_(pose), heights_(heights) {}

    void add(const Vec3& point) {
        const double height = pose_.axis.dot(point - pose_.tip);
        const auto is_same = [&](double known) { return std::abs(known - height) < same_height; };
        if (height > std::max(heights_.from - same_height, same_height) &&
            height < heights_.to + same_height && std::ranges::none_of(found, is_same))
            found.push_back(height);
    }

    /// Adds the floor and the ceiling of a sweep that is parallel to the tool and runs level or
    /// along its axis.
    void add_faces_of(const Sweep& sweep) {
        if (sweep.type.kernel == Kernel::ball || sweep.type.axis_motion >= AxisMotion::turning)
            return;
        const Vec3 axis = sweep.end_axis();
        const Vec3 travel = sweep.end - sweep.start;
        if (!is_parallel(pose_.axis, axis) || !(sweep.type.level || is_parallel(axis, travel)))
            return;
        const bool descends = travel.dot(axis) < 0;
        add((descends ? sweep.end : sweep.start) + sweep.profile.bottom * axis);
        add((descends ? sweep.start : sweep.end) + sweep.profile.top * axis);
    }

    std::vector<double> found;

private:
    const Pose& pose_;
    Span heights_;
};

/// Samples a mesh stock for level faces, with lines along the tool's axis around its circumference.
void add_mesh_faces(const Station& station, double radius, const Mesh& mesh, LevelFaceList& faces) {
    constexpr int lines = 12;
    for (int i = 0; i < lines; ++i) {
        const Ray line{
            station.pose.tip + radius * station.outward(full_turn_rad * (i + 0.5) / lines),
            station.pose.axis};
        for (const MeshCrossing& crossing : mesh.crossings(line)) {
            if (is_parallel(line.direction, crossing.normal)) faces.add(line.at(crossing.distance));
        }
    }
}

}  // namespace

std::vector<double> level_faces_near(const Station& station, const CutterOutline& cutter,
                                     const NearbyMaterial& nearby, const Workpiece& before) {
    LevelFaceList faces(station.pose, nearby.heights);
    for (int axis = 0; axis < 3; ++axis) {
        if (!is_parallel(station.pose.axis, Vec3::Unit(axis))) continue;
        faces.add(before.bounds().min());
        faces.add(before.bounds().max());
    }
    if (const auto* mesh = std::get_if<Mesh>(&before.stock()))
        add_mesh_faces(station, cutter.radius, *mesh, faces);
    for (const SweepId id : nearby.recent) faces.add_faces_of(before.sweeps()[id]);
    std::vector<SweepId> leaf;
    for (const LeafList& list : nearby.leaves) {
        list.unpack(leaf);
        for (const SweepId id : leaf) faces.add_faces_of(before.sweeps()[id]);
    }
    std::ranges::sort(faces.found);
    return faces.found;
}

}  // namespace millfield
