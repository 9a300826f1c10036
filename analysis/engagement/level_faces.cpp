#include "analysis/engagement/level_faces.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// Directions that differ by less leave a face within a nanometre of level across a cutter.
constexpr double parallel_rad = 1e-7;
constexpr double same_height = 1e-7;

bool is_parallel(const Vec3& one, const Vec3& other) {
    return one.cross(other).squaredNorm() <= parallel_rad * parallel_rad * other.squaredNorm();
}

class FaceList {
public:
    FaceList(const Pose& pose, Span heights) : pose_(pose), heights_(heights) {}

    void add(const Vec3& point) {
        const double height = pose_.axis.dot(point - pose_.tip);
        const auto is_it = [&](double known) { return std::abs(known - height) < same_height; };
        if (height > std::max(heights_.from - same_height, same_height) &&
            height < heights_.to + same_height && std::ranges::none_of(found, is_it))
            found.push_back(height);
    }

    void add_faces_of(const Sweep& sweep) {
        if (sweep.type.kernel == Kernel::ball || sweep.type.axis_motion >= AxisMotion::turning)
            return;
        const Vec3 axis = sweep.end_axis();
        const Vec3 travel = sweep.end - sweep.start;
        if (!is_parallel(pose_.axis, axis) || !(sweep.type.level || is_parallel(axis, travel)))
            return;
        const bool sinks = travel.dot(axis) < 0;
        add((sinks ? sweep.end : sweep.start) + sweep.profile.bottom * axis);
        add((sinks ? sweep.start : sweep.end) + sweep.profile.top * axis);
    }

    std::vector<double> found;

private:
    const Pose& pose_;
    Span heights_;
};

void add_mesh_faces(const Station& station, double radius, const Mesh& mesh, FaceList& faces) {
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
                                     const Vicinity& near, const Workpiece& before) {
    FaceList faces(station.pose, near.heights);
    for (int axis = 0; axis < 3; ++axis) {
        if (!is_parallel(station.pose.axis, Vec3::Unit(axis))) continue;
        faces.add(before.bounds().min());
        faces.add(before.bounds().max());
    }
    if (const auto* mesh = std::get_if<Mesh>(&before.stock()))
        add_mesh_faces(station, cutter.radius, *mesh, faces);
    for (const SweepId id : near.recent) faces.add_faces_of(before.sweeps()[id]);
    std::vector<SweepId> leaf;
    for (const LeafList& list : near.leaves) {
        list.unpack(leaf);
        for (const SweepId id : leaf) faces.add_faces_of(before.sweeps()[id]);
    }
    std::ranges::sort(faces.found);
    return faces.found;
}

}  // namespace millfield
