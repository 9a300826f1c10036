#pragma once

#include "mesh/tessellate.hpp"

namespace millfield::bench {

/// A stand-in for a CAD model of the part, with four times the triangles that `tolerance` needs.
[[nodiscard]] TriangleMesh design_of(const Workpiece& part, double tolerance);

}  // namespace millfield::bench
