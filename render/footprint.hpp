#pragma once

#include "octree/cell.hpp"
#include "render/camera.hpp"

namespace millfield {

/// Some of a tile's pixels. Only the rows from `top` up to, and without, `bottom` have values.
struct Footprint {
    std::array<Tile::Row, Tile::side> rows;
    int top;
    int bottom;
    /// The columns in which it has any.
    Tile::Row columns;

    [[nodiscard]] bool is_empty() const { return columns == 0; }
    [[nodiscard]] bool has_more_than(int pixels) const;
};

/// Projects cubes onto one tile. A cube's outline is a hexagon, which is where three bands cross:
/// each lies between two edges that run along one axis.
class Projector {
public:
    /// A pixel counts if a point within `spread` of its centre, along x and y, is in the outline.
    Projector(const Camera& camera, const PixelRect& tile, double spread);

    /// Those pixels of `among` that the cell covers.
    [[nodiscard]] Footprint of(const Cell& cell, const Tile& among) const;

private:
    /// x = centre.x + slope·(y - centre.y), give or take `per_side` for each mm of the cube.
    struct Band {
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
    std::array<Band, 3> bands_;
};

}  // namespace millfield
