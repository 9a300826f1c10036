#include "sdf/repeats.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>

#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

using Grid = std::array<std::int64_t, 3>;

/// What decides a sweep's surface within one cell, to within rounding.
struct Shape {
    Grid start{};
    Grid end{};
    Grid turn{};
    Grid start_axis{};
    Grid end_axis{};
    std::int64_t profile = 0;

    bool operator==(const Shape&) const = default;
};

Grid on_grid(const Vec3& point) {
    constexpr double steps_per_mm = 2 / rounding_noise;
    const auto step = [](double value) {
        return static_cast<std::int64_t>(value * steps_per_mm + std::copysign(0.5, value));
    };
    return {step(point.x()), step(point.y()), step(point.z())};
}

bool only_wall_within(const Sweep& sweep, const Box& cell) {
    const auto [low, high] = std::minmax(sweep.start.z(), sweep.end.z());
    return !sweep.type.is_tilted() && std::abs(sweep.type.normal.z()) == 1 &&
           high + sweep.profile.shoulder <= cell.min().z() &&
           low + sweep.profile.top >= cell.max().z();
}

Shape shape_of(const Sweep& sweep, const Box& cell) {
    Shape shape{on_grid(sweep.start), on_grid(sweep.end), {}, {}, {}, sweep.type.profile};
    if (sweep.type.is_tilted()) {
        // At this length, axes on one point of the grid differ by no more than rounding.
        shape.start_axis = on_grid(sweep.profile.top * sweep.start_axis());
        shape.end_axis = on_grid(sweep.profile.top * sweep.end_axis());
    }
    if (only_wall_within(sweep, cell)) {
        shape.start[2] = shape.end[2] = 0;
        shape.profile = ~shape.profile;
    }
    const bool reversed = shape.end < shape.start;
    if (reversed) {
        std::swap(shape.start, shape.end);
        std::swap(shape.start_axis, shape.end_axis);
    }
    if (sweep.type.axis_motion == AxisMotion::rotary) {
        shape.turn = on_grid(sweep.pose_at(0.5).tip + sweep.profile.top * sweep.pose_at(0.5).axis);
    } else if (sweep.type.chord_error > 0) {
        // An arc's bulge is a length, so it belongs on the same grid as its ends.
        const double bulge = std::copysign(sweep.type.chord_error, sweep.type.half_angle_rad);
        shape.turn = on_grid((reversed ? -bulge : bulge) * sweep.type.normal);
    }
    return shape;
}

std::uint64_t hash_of(const Shape& shape) {
    auto hash = static_cast<std::uint64_t>(shape.profile);
    for (const Grid& grid : {shape.start, shape.end, shape.end_axis}) {
        for (const std::int64_t value : grid) {
            hash = (std::rotl(hash, 23) ^ static_cast<std::uint64_t>(value)) * 0x9E3779B97F4A7C15U;
        }
    }
    return hash;
}

}  // namespace

void drop_repeats(const SweepTable& table, const Box& cell, std::vector<SweepId>& ids) {
    // Open addressing over places in `ids`, counted from 1.
    const int bits = static_cast<int>(std::bit_width(ids.size())) + 1;
    std::vector<std::uint32_t> slots(std::size_t{1} << bits);
    std::uint32_t kept = 0;
    for (const SweepId id : ids) {
        const Shape shape = shape_of(table[id], cell);
        std::size_t slot = hash_of(shape) >> (64 - bits);
        while (slots[slot] != 0 && shape_of(table[ids[slots[slot] - 1]], cell) != shape) {
            slot = (slot + 1) & (slots.size() - 1);
        }
        if (slots[slot] == 0) {
            ids[kept] = id;
            slots[slot] = ++kept;
        }
        SweepId& first = ids[slots[slot] - 1];
        first = std::min(first, id);
    }
    ids.resize(kept);
}

}  // namespace millfield
