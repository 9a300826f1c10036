#pragma once

// Decides for one cube of the lattice whether it holds no surface, can be meshed as it is, or must
// be divided. A cube is meshed by finding the closed loops in which the surface meets its faces
// (loops.hpp), and filling each with a fan of triangles (fan.hpp).

#include <cstdint>
#include <optional>
#include <vector>

#include "mesh/fan.hpp"

namespace millfield {

/// A cube that is waiting to be classified.
struct PendingCube {
    LatticePoint middle;
    /// The points of `stock_points_of` that lie in the cube. Its fans must pass near each of them.
    std::vector<Vec3> stock_points{};
    /// The fans that the cube had, if it is classified again because a neighbour was divided.
    std::optional<std::vector<TriangleFan>> fans{};
};

struct Classification {
    enum class Kind : std::uint8_t {
        uniform,  ///< The cube is all material or all air.
        meshed,   ///< Its fans are accurate enough.
        divide,   ///< Its eight children must be classified in its place.
    };

    Kind kind;
    /// A meshed cube has one fan for each loop.
    std::vector<TriangleFan> fans{};
};

/// Points on the stock's surface that the cuts have left: the corners of mesh stock, or one point
/// of a box or a bar. They reveal features of the stock that cross no edge of the lattice.
[[nodiscard]] std::vector<Vec3> stock_points_of(const Workpiece& part);

/// Classifies cubes, and meshes those that need no dividing. It caches what it finds, so each
/// worker needs its own, and the lattice must not change during its lifetime.
class CubeClassifier {
public:
    CubeClassifier(const Workpiece& part, const Lattice& lattice, double accuracy)
        : lattice_(lattice), queries_(part, accuracy), loop_finder_(lattice, queries_) {}

    /// Until its side is down to the accuracy, a cube is divided if any of these holds:
    ///
    ///   - It is wider than the radius of a tool that reaches it, or than several octree leaves.
    ///   - A corner of one of its loops, or the centre of a fan, was not found on the surface.
    ///   - The middle of a fan's edge is farther than the accuracy from the surface.
    ///   - A sweep dips below a fan, or material rises above one, by more than 4/3 of the accuracy.
    ///     These two searches are skipped where every tool is too blunt for the loops to miss that.
    ///   - A corner of mesh stock is off the fans, or the cube has no loops and yet holds an
    ///     island.
    [[nodiscard]] Classification classify(const PendingCube& cube);

private:
    [[nodiscard]] double min_tool_radius(const std::vector<SweepId>& sweeps) const;
    bool misses_feature(const PendingCube& cube, const std::vector<TriangleFan>& fans,
                        double radius);

    const Lattice& lattice_;
    PartQueries queries_;
    LoopFinder loop_finder_;
};

}  // namespace millfield
