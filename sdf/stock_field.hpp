#pragma once

// Questions about the stock before any cut. Its faces belong to it.

#include <cstdint>
#include <optional>

#include "core/stock.hpp"

namespace millfield {

enum class Overlap : std::uint8_t { none, part, whole };

[[nodiscard]] Box bounds_of(const Stock& stock);
[[nodiscard]] double volume_of(const Stock& stock);
[[nodiscard]] bool contains(const Stock& stock, const Vec3& point);

/// How much of `cell`, which must be within the stock's bounds, is stock.
[[nodiscard]] Overlap overlap(const Stock& stock, const Box& cell);

/// The part of a ray that is within a box or the stock.
[[nodiscard]] std::optional<Span> span_within(const Box& box, const Ray& ray);
[[nodiscard]] std::optional<Span> span_within(const Stock& stock, const Ray& ray);

/// The outward normal of the face through which `ray` has entered at its origin.
[[nodiscard]] Vec3 entry_normal(const Stock& stock, const Ray& ray);

}  // namespace millfield
