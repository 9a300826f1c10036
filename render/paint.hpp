#pragma once

#include <cstdint>

#include "render/image.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

enum class Colouring : std::uint8_t { metal, tool, depth, move };

struct Finish {
    Colour colour;
    /// From 0 for paint to 1 for bright metal.
    float gloss = 0;
};

/// Gives each point of the part its colour.
class Paint {
public:
    /// Colour by depth spreads its scale over `heights`.
    Paint(Colouring colouring, const SweepTable& sweeps, Span heights)
        : colouring_(colouring), sweeps_(sweeps), heights_(heights) {}

    /// `sweep` is 0 on uncut stock.
    [[nodiscard]] Finish at(const Vec3& point, SweepId sweep) const;

private:
    Colouring colouring_;
    const SweepTable& sweeps_;
    Span heights_;
};

}  // namespace millfield
