#pragma once

#include "mesh/loops.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// A fan of triangles that closes a loop. Each patch is a disc that shares only its rim, so the
/// mesh is a closed manifold wherever the vertices lie.
struct Patch {
    struct Vertex {
        VertexName name;
        Vec3 point;
    };

    Vec3 hub;
    std::vector<Vertex> rim;

    [[nodiscard]] Triangle triangle(std::size_t i) const {
        return {hub, rim[i].point, rim[(i + 1) % rim.size()].point};
    }
};

struct Fit {
    Patch patch;
    /// Otherwise the hub is only the middle of the rim.
    bool hub_on_surface;
};

/// Puts the hub on the part's corner or crease, if the cube has one.
[[nodiscard]] Fit fit_patch(const Loop& loop, const Box& cube, Gauge& gauge);

}  // namespace millfield
