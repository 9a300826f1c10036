#pragma once

#include <optional>
#include <variant>

#include "core/geometry/geometry.hpp"
#include "core/geometry/mesh.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

/// A round bar that runs from `base` along +X, +Y or +Z.
struct Cylinder {
    Vec3 base = Vec3::Zero();
    double diameter = 0;
    double length = 0;
    int axis = 2;
};

/// The material before the first cut.
using Stock = std::variant<Box, Cylinder, Mesh>;

/// Why the stock cannot exist, if so.
[[nodiscard]] std::optional<ValidationError> validate(const Stock& stock);

}  // namespace millfield
