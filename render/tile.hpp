#pragma once

// Rectangles and sets of pixels. A picture is drawn in small square tiles, each of which is one
// task for a thread.

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

#include "core/support/assert.hpp"

namespace millfield {

/// A rectangle of pixels. It includes `left` and `top`, and excludes `right` and `bottom`.
struct PixelRect {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;

    [[nodiscard]] bool is_empty() const { return right <= left || bottom <= top; }
    /// The intersection of the two rectangles.
    [[nodiscard]] PixelRect within(const PixelRect& other) const {
        return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
                std::min(bottom, other.bottom)};
    }
    [[nodiscard]] PixelRect grown(int by) const {
        return {left - by, top - by, right + by, bottom + by};
    }
};

/// A set of pixels within one square of a picture, as a bit mask.
struct Tile {
    static constexpr int side = 32;
    using Row = std::uint32_t;

    /// The square, clipped to the picture.
    PixelRect rect;
    /// Bit x of row y stands for the pixel at (x, y) from the square's top left corner.
    std::array<Row, side> rows{};

    /// The mask of the bits from `from` up to, but not including, `to`.
    [[nodiscard]] static Row bits_between(int from, int to) {
        MILLFIELD_ASSERT(0 <= from && from <= to && to <= side);
        return static_cast<Row>((std::uint64_t{1} << to) - (std::uint64_t{1} << from));
    }

    [[nodiscard]] bool is_empty() const { return rows == std::array<Row, side>{}; }

    /// Adds those of the pixels that lie in the square.
    void add(const PixelRect& pixels) {
        const PixelRect both = pixels.within(rect);
        if (both.is_empty()) return;
        const Row bits = bits_between(both.left - rect.left, both.right - rect.left);
        for (int y = both.top; y < both.bottom; ++y) rows[y - rect.top] |= bits;
    }

    /// Calls `visit(x, y)` for each pixel of the set, row by row, in the picture's coordinates.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (int row = 0; row < side; ++row) {
            for (Row bits = rows[row]; bits != 0; bits &= bits - 1)
                visit(rect.left + std::countr_zero(bits), rect.top + row);
        }
    }
};

}  // namespace millfield
