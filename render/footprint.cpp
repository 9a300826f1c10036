#include "render/footprint.hpp"

namespace millfield {
namespace {

/// An outline is widened by this many pixels. Rounding is far smaller, even when the part is 10¹⁰
/// pixels wide.
constexpr double rounding_margin = 0.02;
/// A strip that is nearer to horizontal than this is left out. It adds almost nothing to the limits
/// on the rows, and would magnify rounding.
constexpr double max_slope = 1000;

/// The index of a tile's first row or column that lies past a coordinate, or Tile::side if none
/// does.
int first_past(double coordinate) {
    return static_cast<int>(std::clamp(coordinate + 1, 0.0, double{Tile::side}));
}

}  // namespace

bool Footprint::has_more_than(int pixels) const {
    if ((bottom - top) * (Tile::side - std::countl_zero(columns) - std::countr_zero(columns)) <=
        pixels)
        return false;
    for (int row = top; row < bottom; ++row) pixels -= std::popcount(rows[row]);
    return pixels < 0;
}

CellProjector::CellProjector(const Camera& camera, const PixelRect& tile, double spread)
    : camera_(camera), corner_(tile.left + 0.5, tile.top + 0.5), margin_(spread + rounding_margin) {
    const Vec3 right = camera.view_from_part().row(0) / camera.mm_per_pixel();
    const Vec3 down = -camera.view_from_part().row(1) / camera.mm_per_pixel();
    height_per_side_ = down.lpNorm<1>() / 2;
    width_per_side_ = right.lpNorm<1>() / 2;
    for (int axis = 0; axis < 3; ++axis) {
        const bool usable = std::abs(right[axis]) < max_slope * std::abs(down[axis]);
        const double slope = usable ? right[axis] / down[axis] : 0;
        strips_[axis] = {slope, (right - slope * down).lpNorm<1>() / 2,
                         margin_ * (1 + std::abs(slope))};
    }
}

Footprint CellProjector::of(const Cell& cell, const Tile& among) const {
    const ImagePoint centre = camera_.project(cell.low.array() + cell.side / 2).head<2>() - corner_;
    const double height = height_per_side_ * cell.side + margin_;
    Footprint footprint;
    footprint.top = first_past(centre.y() - height);
    footprint.bottom = first_past(centre.y() + height);
    footprint.columns = 0;
    const double width = width_per_side_ * cell.side + margin_;
    const Tile::Row columns =
        Tile::bits_between(first_past(centre.x() - width), first_past(centre.x() + width));
    for (int row = footprint.top; row < footprint.bottom; ++row) {
        footprint.rows[row] = 0;
        if ((among.rows[row] & columns) == 0) continue;
        Span across{-1, Tile::side};
        for (const Strip& strip : strips_) {
            const double middle = centre.x() + strip.slope * (row - centre.y());
            const double half = strip.per_side * cell.side + strip.margin;
            across = {std::max(across.from, middle - half), std::min(across.to, middle + half)};
        }
        if (across.to < across.from) continue;
        footprint.rows[row] =
            among.rows[row] & Tile::bits_between(first_past(across.from), first_past(across.to));
        footprint.columns |= footprint.rows[row];
    }
    return footprint;
}

}  // namespace millfield
