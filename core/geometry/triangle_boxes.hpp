#pragma once

// Boxes that cover triangles closely, for indexing them.
//
// CAD systems mesh flat faces with long slivers. The box of a diagonal one is nearly all air, and a
// line meets hundreds of such boxes. So a sliver is covered with several short boxes instead.

#include <cstdint>
#include <span>
#include <vector>

#include "core/geometry/mesh.hpp"

namespace millfield {

struct TriangleBox {
    Box box;
    std::uint32_t triangle;
};

/// At least one box for each triangle, and not many more in all than a fixed number and half as
/// many again. The result is empty if no triangle needs more than its own bounds.
[[nodiscard]] std::vector<TriangleBox> tight_boxes_of(std::span<const Triangle> triangles);

}  // namespace millfield
