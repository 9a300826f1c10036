#pragma once

// Fills a loop with a fan of triangles. The fan's centre goes on a corner or crease of the part if
// the cube has one, which is what keeps sharp edges sharp.

#include "mesh/loops.hpp"
#include "mesh/triangle_mesh.hpp"

namespace millfield {

/// The triangles that join a centre to each side of a closed rim. A fan is a disc that shares only
/// its rim with others, so the whole mesh is a closed manifold wherever the vertices lie.
struct TriangleFan {
    struct Vertex {
        VertexKey key;
        Vec3 point;
    };

    Vec3 centre;
    std::vector<Vertex> rim;

    /// The triangle on the side of the rim that starts at vertex `i`.
    [[nodiscard]] Triangle triangle(std::size_t i) const {
        return {centre, rim[i].point, rim[(i + 1) % rim.size()].point};
    }
};

struct FittedFan {
    TriangleFan fan;
    /// If this is false, no surface was found, and the centre is the mean of the rim.
    bool is_centre_on_surface;
};

/// Makes the fan for a loop of `cube`. Its centre is on the part's corner or crease if there is
/// one, and otherwise on the surface near the middle of the loop.
[[nodiscard]] FittedFan fit_fan(const Loop& loop, const Box& cube, PartQueries& queries);

}  // namespace millfield
