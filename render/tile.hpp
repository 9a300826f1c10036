#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>

namespace millfield {

/// The pixels from `left` and `top` up to, and without, `right` and `bottom`.
struct PixelRect {
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;

    [[nodiscard]] bool is_empty() const { return right <= left || bottom <= top; }
    [[nodiscard]] PixelRect within(const PixelRect& other) const {
        return {std::max(left, other.left), std::max(top, other.top), std::min(right, other.right),
                std::min(bottom, other.bottom)};
    }
    [[nodiscard]] PixelRect grown(int by) const {
        return {left - by, top - by, right + by, bottom + by};
    }
};

/// Some pixels of one small square of a picture, which is one worker's task.
struct Tile {
    static constexpr int side = 32;
    using Row = std::uint32_t;

    /// Less than a square at the picture's edges.
    PixelRect region;
    /// A bit for each pixel, from the region's top left corner.
    std::array<Row, side> rows{};

    /// The bits from `from` up to, and without, `to`, where 0 <= from <= to <= side.
    [[nodiscard]] static Row bits_between(int from, int to) {
        return static_cast<Row>((std::uint64_t{1} << to) - (std::uint64_t{1} << from));
    }

    [[nodiscard]] bool is_empty() const { return rows == std::array<Row, side>{}; }

    void add(const PixelRect& pixels) {
        const PixelRect both = pixels.within(region);
        if (both.is_empty()) return;
        const Row bits = bits_between(both.left - region.left, both.right - region.left);
        for (int y = both.top; y < both.bottom; ++y) rows[y - region.top] |= bits;
    }

    /// Calls `visit(x, y)` for each pixel in the picture's own coordinates, row by row.
    template <class Visit>
    void for_each(const Visit& visit) const {
        for (int row = 0; row < side; ++row) {
            for (Row bits = rows[row]; bits != 0; bits &= bits - 1)
                visit(region.left + std::countr_zero(bits), region.top + row);
        }
    }
};

}  // namespace millfield
