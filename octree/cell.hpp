#pragma once

// The cubes that the octree divides space into.

#include <optional>

#include "core/support/assert.hpp"
#include "sdf/stock_field.hpp"

namespace millfield {

/// A cube of the octree, given by its lowest corner and its side.
struct Cell {
    Vec3 low;
    double side = 0;

    /// One eighth of the cube. The index has bit 0 for +X, bit 1 for +Y and bit 2 for +Z.
    [[nodiscard]] Cell child(unsigned index) const {
        MILLFIELD_ASSERT(index < 8);
        const double half = side / 2;
        return {low + half * Vec3(index & 1U, (index >> 1U) & 1U, index >> 2U), half};
    }

    [[nodiscard]] Box box() const { return {low, low.array() + side}; }

    /// The part of the cube within the stock's `bounds`, if it holds any stock. Culling tests this
    /// box and not the cube, so that a cut to the very bottom of the stock can empty a cell.
    [[nodiscard]] std::optional<Box> box_in(const Stock& stock, const Box& bounds) const {
        Box box(low, bounds.max().cwiseMin(low + Vec3::Constant(side)));
        if ((low.array() > bounds.max().array()).any() || overlap(stock, box) == Overlap::none) {
            return std::nullopt;
        }
        return box;
    }
};

}  // namespace millfield
