#pragma once

// Decides for one cube of the lattice whether it holds no surface, can be meshed as it is, or must
// be divided. A cube is meshed by finding the closed loops in which the surface meets its faces
// (loops.hpp), and filling each with triangles (patch.hpp).

#include <cstdint>
#include <optional>
#include <vector>

#include "mesh/patch.hpp"

namespace millfield {

/// A cube that is waiting to be classified.
struct PendingCube {
    LatticePoint middle;
    /// The points of `stock_points_of` that lie in the cube. Its patch must pass near each of them.
    std::vector<Vec3> stock_points{};
    /// The patch that the cube had, if it is classified again because a neighbour was divided.
    std::optional<Patch> patch{};
};

struct Classification {
    enum class Kind : std::uint8_t {
        uniform,  ///< The cube is all material or all air.
        meshed,   ///< Its patch is accurate enough.
        divide,   ///< Its eight children must be classified in its place.
    };

    Kind kind;
    Patch patch{};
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
    ///   - It has very many sweeps.
    ///   - A curve on one of its faces was lost, or its loops could not be filled accurately.
    ///   - A corner of mesh stock is off its patch, or it holds surface far from its patch.
    [[nodiscard]] Classification classify(const PendingCube& cube);

private:
    const Lattice& lattice_;
    PartQueries queries_;
    LoopFinder loop_finder_;
};

}  // namespace millfield
