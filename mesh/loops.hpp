#pragma once

// Finds the closed loops in which the surface meets the six faces of a cube, by the method of
// cubical marching squares. Rays find where the surface crosses the edges of each square face.
// Those crossings are joined in pairs, and the segments of all faces link up into loops.
//
//   +-----------+
//   |    air    |     x  a crossing of an edge
//   x------o    |     o  a vertex that is added where the tangents at two crossings meet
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

#include "mesh/lattice.hpp"
#include "mesh/part_queries.hpp"

namespace millfield {

/// Identifies a vertex among all cubes: the key of the edge or square that it is on, and its number
/// there.
using VertexKey = std::pair<std::uint64_t, std::uint32_t>;

struct LoopVertex {
    enum class Kind : std::uint8_t {
        crossing,  ///< It is on an edge of the lattice.
        bend,      ///< It is inside a square, on a smooth surface.
        crease,    ///< It is inside a square, on a sharp edge of the part.
    };

    VertexKey key;
    Vec3 point;
    /// This is zero where the surface has no single normal.
    Vec3 normal;
    Kind kind;
};

/// A closed loop, which runs anticlockwise when seen from outside the material.
using Loop = std::vector<LoopVertex>;

struct CubeLoops {
    std::vector<Loop> loops;
    /// The surface turns right back somewhere, as at the end of a thin rib, and that point was not
    /// found. The cube should be divided.
    bool has_unresolved_turn = false;
};

/// A first guess at a crease is refined with samples of the surface, which are taken this fraction
/// of the way back to each crossing. Nearer samples land on the wrong face, and farther ones are
/// spoilt by curvature.
inline constexpr double crease_sample_fraction = 0.15;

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
        LoopVertex from;
        std::optional<LoopVertex> between;
        LoopVertex to;
        bool has_unresolved_turn;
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
    LoopSegment join(const EdgeCrossing& exit, const EdgeCrossing& entry,
                     const LatticePoint& square, int axis);
    void add_face(const LatticePoint& square, int axis, int outward,
                  std::vector<LoopSegment>& segments);

    const Lattice& lattice_;
    PartQueries& queries_;
    std::unordered_map<std::uint64_t, bool> corners_;
    std::unordered_map<std::uint64_t, std::vector<Hit>> edges_;
    std::unordered_map<std::uint64_t, std::vector<LoopSegment>> squares_;
};

}  // namespace millfield
