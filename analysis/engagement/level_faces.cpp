#include "analysis/engagement/level_faces.hpp"

#include "analysis/engagement/sweep_section.hpp"

namespace millfield {
namespace {

/// Directions that differ by less are parallel: a face is then level to a nanometre across a
/// cutter.
constexpr double parallel_rad = 1e-7;
/// Faces whose heights differ by less than this, in mm, are one.
constexpr double same_height = 1e-7;
constexpr double anywhere = -std::numeric_limits<double>::infinity();

bool is_parallel(const Vec3& one, const Vec3& other) {
    return one.cross(other).squaredNorm() <= parallel_rad * parallel_rad * other.squaredNorm();
}

/// Collects the distinct heights of faces within a range. Heights are above the origin.
struct LevelFaceList {
    const Vec3& axis;
    Span range{anywhere, -anywhere};
    LevelFaces found{};

    void add(double height) {
        const auto is_same = [&](double known) { return std::abs(known - height) < same_height; };
        if (height > range.from && height < range.to &&
            std::ranges::none_of(found.heights, is_same))
            found.heights.push_back(height);
    }

    void add_overhang(double height) {
        found.lowest_overhang = std::min(found.lowest_overhang, height);
    }

    /// Adds the floor and the ceiling of a sweep that is parallel to the tool and runs level or
    /// along its axis. A parallel tool that widens upwards leaves an overhang only at its top.
    void add(const Sweep& sweep) {
        if (!is_parallel_to(sweep, axis)) {
            add_overhang(anywhere);
            if (sweep.type.axis_motion >= AxisMotion::turning ||
                !is_parallel(axis, sweep.end_axis()))
                return;
        }
        const Profile& piece = sweep.profile;
        const auto [low, high] = std::minmax({axis.dot(sweep.start), axis.dot(sweep.end)});
        add_overhang(low + (piece.flank_sin >= 0 ? piece.top : piece.bottom) - same_height -
                     (sweep.type.level ? 0 : sweep.type.chord_error));
        if (sweep.type.kernel == Kernel::ball ||
            !(sweep.type.level || is_parallel(axis, sweep.end - sweep.start)))
            return;
        const bool is_opposed = axis.dot(sweep.end_axis()) < 0;
        add(is_opposed ? high - piece.bottom : low + piece.bottom);
        add(is_opposed ? low - piece.top : high + piece.top);
    }
};

/// Samples a mesh stock for level faces, with lines along the tool's axis around its circumference.
void add_mesh_faces(const Station& station, double radius, const Mesh& mesh, LevelFaceList& faces) {
    constexpr int lines = 12;
    for (int i = 0; i < lines; ++i) {
        const Ray line{
            station.pose.tip + radius * station.outward(full_turn_rad * (i + 0.5) / lines),
            station.pose.axis};
        for (const MeshCrossing& crossing : mesh.crossings(line)) {
            if (is_parallel(line.direction, crossing.normal))
                faces.add(line.direction.dot(line.at(crossing.distance)));
        }
    }
}

/// Adds the faces of the stock's bounds. Only a prism along the tool is sure to have no overhang.
void add_stock_faces(const Workpiece& part, LevelFaceList& faces) {
    const auto* bar = std::get_if<Cylinder>(&part.stock());
    bool is_prism = false;
    for (int axis = 0; axis < 3; ++axis) {
        if (!is_parallel(faces.axis, Vec3::Unit(axis))) continue;
        is_prism = bar != nullptr ? bar->axis == axis : std::holds_alternative<Box>(part.stock());
        faces.add(faces.axis.dot(part.bounds().min()));
        faces.add(faces.axis.dot(part.bounds().max()));
    }
    if (!is_prism) faces.add_overhang(anywhere);
}

}  // namespace

const LevelFaces& LevelFaceFinder::faces_in(LeafList leaf) {
    const auto [entry, is_new] = leaves_.try_emplace(leaf.address());
    if (!is_new) return entry->second;
    LevelFaceList faces{axis_};
    leaf.unpack(ids_);
    for (const SweepId id : ids_) faces.add(before_.sweeps()[id]);
    return entry->second = std::move(faces.found);
}

LevelFaces LevelFaceFinder::near(const Station& station, const CutterOutline& cutter,
                                 const NearbyMaterial& nearby) {
    if (std::exchange(axis_, station.pose.axis) != axis_) leaves_.clear();
    const double tip = axis_.dot(station.pose.tip);
    LevelFaceList faces{axis_,
                        {tip + std::max(nearby.heights.from - same_height, same_height),
                         tip + nearby.heights.to + same_height}};
    add_stock_faces(before_, faces);
    if (const auto* mesh = std::get_if<Mesh>(&before_.stock()))
        add_mesh_faces(station, cutter.radius, *mesh, faces);
    for (const SweepId id : nearby.recent) faces.add(before_.sweeps()[id]);
    for (const auto& [id, until] : nearby.unfinished) {
        LevelFaceList own{axis_};
        own.add(before_.sweeps()[id]);
        faces.add_overhang(own.found.lowest_overhang);
    }
    for (const LeafList& leaf : nearby.leaves) {
        const LevelFaces& in_leaf = faces_in(leaf);
        for (const double height : in_leaf.heights) faces.add(height);
        faces.add_overhang(in_leaf.lowest_overhang);
    }
    for (double& height : faces.found.heights) height -= tip;
    faces.found.lowest_overhang -= tip;
    std::ranges::sort(faces.found.heights);
    return std::move(faces.found);
}

}  // namespace millfield
