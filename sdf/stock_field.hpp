#pragma once

// Questions about the stock before any cut. Its faces belong to it.

#include <cstdint>
#include <vector>

#include "core/model/stock.hpp"

namespace millfield {

enum class Overlap : std::uint8_t { none, part, whole };

[[nodiscard]] Box bounds_of(const Stock& stock);
[[nodiscard]] double volume_of(const Stock& stock);
[[nodiscard]] bool contains(const Stock& stock, const Vec3& point);

/// The offset of a point from the bar's axis.
[[nodiscard]] Vec3 from_axis(const Cylinder& bar, const Vec3& point);

/// How much of `cell`, which must be within the stock's bounds, is stock.
[[nodiscard]] Overlap overlap(const Stock& stock, const Box& cell);

/// A stretch of a ray that is within the stock.
struct StockInterval {
    double from;
    double to;
    /// Of the face that it enters by. Back along the ray, if that starts in the stock.
    Vec3 normal;
};

/// Replaces `passages` with those of the ray, in order. Only a mesh can have more than one.
void find_stock_intervals(const Stock& stock, const Ray& ray,
                          std::vector<StockInterval>& intervals);

}  // namespace millfield
