#pragma once

// Where the surface meets the sides of a cube, as in cubical marching squares. A side
// is taken in the smallest squares that any cube has there, so neighbours share every segment.

#include <unordered_map>
#include <vector>

#include "mesh/lattice.hpp"
#include "mesh/part_queries.hpp"

namespace millfield {

/// The key of the edge or square that a vertex is on, and its number there.
using VertexName = std::pair<std::uint64_t, std::uint32_t>;

struct Node {
    enum class Kind : std::uint8_t {
        crossing,  ///< on an edge of the lattice
        bend,      ///< within a square
        crease,    ///< within a square, on a sharp edge of the part
    };

    VertexName name;
    Vec3 point;
    /// Zero where there is no one normal.
    Vec3 normal;
    Kind kind;
};

/// Anticlockwise, seen from outside the material.
using Loop = std::vector<Node>;

struct Outline {
    std::vector<Loop> loops;
    /// Somewhere the surface turns right back, as at the end of a rib, and the place was not found.
    bool doubtful = false;
};

/// A first guess at a crease is bettered by touching the surface this share of the way back to each
/// crossing. Nearer, the touches land on the wrong face; farther, curvature spoils the answer.
inline constexpr double crease_standoff = 0.15;

/// It remembers edges and squares, so the lattice must not change while it lives.
class Outliner {
public:
    Outliner(const Lattice& lattice, Gauge& gauge) : lattice_(lattice), gauge_(gauge) {}

    [[nodiscard]] Outline outline_of(const Site& cube);

private:
    /// With the material on its left, seen from the upper side of its square.
    struct Segment {
        Node from;
        std::optional<Node> between;
        Node to;
        bool doubtful;
    };

    /// A crossing on the way round a square.
    struct Stop {
        Node node;
        int side;
        bool enters;
    };

    bool is_material(const Site& corner);
    void add_stops(const Site& from, const Site& to, int side, std::vector<Stop>& stops);
    const std::vector<Segment>& segments_of(const Site& square, int axis);
    Segment joined(const Stop& exit, const Stop& entry, const Site& square, int axis);
    void add_side(const Site& square, int axis, int outward, std::vector<Segment>& segments);

    const Lattice& lattice_;
    Gauge& gauge_;
    std::unordered_map<std::uint64_t, bool> corners_;
    std::unordered_map<std::uint64_t, std::vector<Hit>> edges_;
    std::unordered_map<std::uint64_t, std::vector<Segment>> squares_;
};

}  // namespace millfield
