#pragma once

// Finds the pixels of a tile that a cell of the octree covers, for hybrid ray casting.

#include "octree/cell.hpp"
#include "render/camera.hpp"

namespace millfield {

/// The pixels of a tile that a cell covers, as in Tile::rows. Only the rows from `top` up to, but
/// not including, `bottom` are initialised.
struct Footprint {
    std::array<Tile::Row, Tile::side> rows;
    int top;
    int bottom;
    /// The union of those rows.
    Tile::Row columns;

    [[nodiscard]] bool is_empty() const { return columns == 0; }
    [[nodiscard]] bool has_more_than(int pixels) const;
};

/// Projects cubic cells onto one tile. A cube's outline is a hexagon, which is the intersection of
/// three strips. Each strip lies between two parallel edges of the cube.
class CellProjector {
public:
    /// A pixel is covered if the outline comes within `spread` pixels of its centre, along x and y.
    CellProjector(const Camera& camera, const PixelRect& tile, double spread);

    /// Returns those pixels of `among` that the cell covers.
    [[nodiscard]] Footprint of(const Cell& cell, const Tile& among) const;

private:
    /// The points whose x is near centre.x + slope·(y - centre.y). The half width, in pixels, is
    /// `margin` plus `per_side` for each millimetre of the cube's side.
    struct Strip {
        double slope = 0;
        double per_side = 0;
        double margin = 0;
    };

    const Camera& camera_;
    /// The centre of the tile's first pixel.
    ImagePoint corner_;
    double margin_;
    double height_per_side_;
    double width_per_side_;
    std::array<Strip, 3> strips_;
};

}  // namespace millfield
