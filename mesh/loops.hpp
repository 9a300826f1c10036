#pragma once

// Finds the closed loops in which the surface meets the six faces of a cube, by the method of
// cubical marching squares. Rays find where the surface crosses the edges of each square face.
// Those crossings are joined in pairs, and the segments of all faces link up into loops.
//
//   +-----------+
//   |    air    |     x  a crossing of an edge
//   x------o    |     o  a vertex that tracing the curve between two crossings has added
//   |######|    |     #  material
//   +------x----+
//
// Where a neighbouring cube is divided, a face is treated as that neighbour's smaller squares. Both
// cubes then have the same segments, and the mesh has no cracks.

#include <cstdint>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

#include "mesh/curve_tracer.hpp"
#include "mesh/lattice.hpp"

namespace millfield {

/// Identifies a vertex among all cubes: the key of the edge or square that it is on, and its number
/// there.
using VertexKey = std::pair<std::uint64_t, std::uint32_t>;

struct LoopVertex {
    VertexKey key;
    SurfaceVertex vertex;
    /// One bit for each of the cube's six faces that the vertex is on.
    unsigned cube_faces = 0;
};

/// A closed loop, which runs anticlockwise when seen from outside the material.
using Loop = std::vector<LoopVertex>;

struct CubeLoops {
    std::vector<Loop> loops;
    /// The curve between two crossings was lost, and a straight edge stands for it. The cube should
    /// be divided.
    bool has_lost_curve = false;
};

/// Finds the loops of cubes. It caches corners, edges and squares, so the lattice must not change
/// during its lifetime.
class LoopFinder {
public:
    LoopFinder(const Lattice& lattice, PartQueries& queries)
        : lattice_(lattice), queries_(queries) {}

    [[nodiscard]] CubeLoops loops_of(const LatticePoint& cube);

private:
    /// The piece of a loop that crosses one square. Seen from the positive end of the square's
    /// axis, the material is on its left.
    struct LoopSegment {
        /// From one crossing to another, with both.
        std::vector<LoopVertex> vertices;
        bool is_lost;
    };

    /// A segment as part of a loop of one cube.
    struct DirectedSegment {
        const LoopSegment* segment;
        bool is_reversed;
        /// The bit of the cube's face that it is on.
        unsigned cube_face;

        [[nodiscard]] const LoopVertex& operator[](std::size_t i) const {
            return segment->vertices[is_reversed ? size() - 1 - i : i];
        }
        [[nodiscard]] std::size_t size() const { return segment->vertices.size(); }
    };

    /// A crossing that is met while going anticlockwise round a square.
    struct EdgeCrossing {
        LoopVertex vertex;
        /// Which of the square's four sides it is on.
        int side;
        /// Whether the material begins here, and does not end.
        bool enters;
    };

    bool is_material(const LatticePoint& corner);
    void add_crossings(const LatticePoint& from, const LatticePoint& to, int side,
                       std::vector<EdgeCrossing>& crossings);
    const std::vector<LoopSegment>& segments_of(const LatticePoint& square, int axis);
    void add_face(const LatticePoint& square, int axis, int outward,
                  std::vector<DirectedSegment>& segments);

    const Lattice& lattice_;
    PartQueries& queries_;
    std::unordered_map<std::uint64_t, bool> corners_;
    std::unordered_map<std::uint64_t, std::vector<Hit>> edges_;
    std::unordered_map<std::uint64_t, std::vector<LoopSegment>> squares_;
};

}  // namespace millfield
