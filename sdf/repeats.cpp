#include "sdf/repeats.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <limits>
#include <utility>

#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

using GridPoint = std::array<std::int64_t, 3>;

/// All that decides a sweep's surface within one cell, rounded to a fine grid. Sweeps with equal
/// keys repeat each other.
struct SweepKey {
    GridPoint start{};
    GridPoint end{};
    /// What tells curves between the same ends apart. It is zero for a line.
    GridPoint curve{};
    GridPoint start_axis{};
    GridPoint end_axis{};
    std::int64_t profile = 0;

    bool operator==(const SweepKey&) const = default;
};

GridPoint on_grid(const Vec3& point) {
    // Two points that round to the same step differ by less than the rounding noise.
    constexpr double steps_per_mm = 2 / rounding_noise;
    const auto step = [](double value) {
        return static_cast<std::int64_t>(value * steps_per_mm + std::copysign(0.5, value));
    };
    return {step(point.x()), step(point.y()), step(point.z())};
}

/// The heights of the tip at which an upright tool is a plain cylinder over the cell's whole
/// height.
Span plain_heights(const Profile& profile, const Box& cell) {
    return {cell.max().z() - profile.top, cell.min().z() - profile.shoulder};
}

/// Takes out of the key of an upright sweep the heights that make no difference to the cell.
void drop_needless_heights(const Sweep& sweep, const Box& cell, SweepKey& key) {
    const auto [low, high] = std::minmax(sweep.start.z(), sweep.end.z());
    const Span plain = plain_heights(sweep.profile, cell);
    constexpr std::int64_t any_height = std::numeric_limits<std::int64_t>::max();
    if (key.start[0] == key.end[0] && key.start[1] == key.end[1] && !sweep.type.is_curved()) {
        // A plunge or retract leaves the tool's shape at its bottom, with the wall drawn out up to
        // the tool's top at its highest.
        if (key.end < key.start) std::swap(key.start, key.end);
        if (sweep.profile.shoulder >= sweep.profile.top) return;
        if (low <= plain.to) key.start[2] = -any_height;
        if (high >= plain.from) key.end[2] = any_height;
    } else if (std::abs(sweep.type.normal.z()) == 1 && low >= plain.from && high <= plain.to) {
        key.start[2] = key.end[2] = any_height;
    }
}

SweepKey key_of(const Sweep& sweep, const Box& cell) {
    SweepKey key{on_grid(sweep.start), on_grid(sweep.end), {}, {}, {}, sweep.type.profile};
    if (sweep.type.is_tilted()) {
        // Scaling by the tool's length turns a difference of axes into the distance that it moves
        // the tool's top by.
        key.start_axis = on_grid(sweep.profile.top * sweep.start_axis());
        key.end_axis = on_grid(sweep.profile.top * sweep.end_axis());
    } else {
        drop_needless_heights(sweep, cell, key);
    }
    // A move and its reverse get the same key.
    const bool reversed = key.end < key.start;
    if (reversed) {
        std::swap(key.start, key.end);
        std::swap(key.start_axis, key.end_axis);
    }
    if (sweep.type.axis_motion == AxisMotion::rotary) {
        key.curve = on_grid(sweep.pose_at(0.5).tip + sweep.profile.top * sweep.pose_at(0.5).axis);
    } else if (sweep.type.chord_error > 0) {
        // An arc's bulge is a length, so it belongs on the same grid as its ends.
        const double bulge = std::copysign(sweep.type.chord_error, sweep.type.half_angle_rad);
        key.curve = on_grid((reversed ? -bulge : bulge) * sweep.type.normal);
    }
    return key;
}

std::uint64_t hash_of(const SweepKey& key) {
    auto hash = static_cast<std::uint64_t>(key.profile);
    for (const GridPoint& grid : {key.start, key.end, key.end_axis}) {
        for (const std::int64_t value : grid) {
            hash = (std::rotl(hash, 23) ^ static_cast<std::uint64_t>(value)) * 0x9E3779B97F4A7C15U;
        }
    }
    return hash;
}

/// Sweeps with the same plan have the same sum of their ends' X and Y, in either direction.
double sum_of_ends(const SweepTable& table, SweepId id) {
    return (table.knot(id - 1).tip + table.knot(id).tip).head<2>().sum();
}

/// Whether one sweep holds all of another within a cell. A tool that widens upwards holds all of
/// itself that is higher, as far as its flutes go.
bool holds_in(const Box& cell, const Sweep& lower, const Sweep& higher) {
    const SweepType& type = lower.type;
    const Profile& piece = lower.profile;
    if (type.profile != higher.type.profile || type.is_tilted() || higher.type.is_tilted() ||
        piece.flank_sin < 0 || std::abs(type.normal.z()) != 1)
        return false;
    const auto is_over = [](const Vec3& high, const Vec3& low) {
        return (high - low).head<2>().isZero(rounding_noise) && high.z() >= low.z();
    };
    const double turn = type.half_angle_rad * type.normal.z();
    const double other_turn = higher.type.half_angle_rad * higher.type.normal.z();
    const auto [low, high] = std::minmax(lower.start.z(), lower.end.z());
    if (!type.is_curved() && !higher.type.is_curved() &&
        lower.start.head<2>() == lower.end.head<2>()) {
        const Vec3 bottom(lower.start.x(), lower.start.y(), low);
        return high + piece.top >= cell.max().z() && is_over(higher.start, bottom) &&
               is_over(higher.end, bottom);
    }
    if (low + piece.top < cell.max().z() || std::abs(higher.type.normal.z()) != 1) return false;
    const double turn_tolerance_rad = rounding_noise / (lower.end - lower.start).norm();
    return (std::abs(turn - other_turn) <= turn_tolerance_rad &&
            is_over(higher.start, lower.start) && is_over(higher.end, lower.end)) ||
           (std::abs(turn + other_turn) <= turn_tolerance_rad && is_over(higher.start, lower.end) &&
            is_over(higher.end, lower.start));
}

}  // namespace

void drop_higher_passes(const SweepTable& table, const Box& cell, std::vector<SweepId>& ids,
                        SweepId since) {
    if (ids.size() < 2) return;
    const auto replaces = [&](SweepId lower, SweepId higher) {
        return (lower < since || higher >= since) && holds_in(cell, table[lower], table[higher]);
    };
    thread_local std::vector<std::pair<double, SweepId>> sorted;
    sorted.clear();
    for (const SweepId id : ids) sorted.emplace_back(sum_of_ends(table, id), id);
    std::ranges::sort(sorted);
    ids.clear();
    // The sweeps that are kept from `group` on may have one plan.
    std::size_t group = 0;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        if (i > 0 && sorted[i].first - sorted[i - 1].first > 4 * rounding_noise) group = ids.size();
        const SweepId id = sorted[i].second;
        const auto first = ids.begin() + static_cast<std::ptrdiff_t>(group);
        const auto holds_it = [&](SweepId kept) {
            return replaces(kept, id) && (kept < id || !replaces(id, kept));
        };
        if (std::any_of(first, ids.end(), holds_it)) continue;
        ids.erase(
            std::remove_if(first, ids.end(), [&](SweepId kept) { return replaces(id, kept); }),
            ids.end());
        ids.push_back(id);
    }
}

void drop_repeats(const SweepTable& table, const Box& cell, std::vector<SweepId>& ids) {
    // This is a hash set with open addressing. A slot holds 0, or one more than a position in
    // `ids`.
    const int bits = static_cast<int>(std::bit_width(ids.size())) + 1;
    std::vector<std::uint32_t> slots(std::size_t{1} << bits);
    std::uint32_t kept = 0;
    for (const SweepId id : ids) {
        const SweepKey key = key_of(table[id], cell);
        std::size_t slot = hash_of(key) >> (64 - bits);
        while (slots[slot] != 0 && key_of(table[ids[slots[slot] - 1]], cell) != key) {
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

bool has_repeat(const SweepTable& table, const Box& cell, const std::vector<SweepId>& ids,
                SweepId id) {
    const double sum = sum_of_ends(table, id);
    const SweepKey key = key_of(table[id], cell);
    return std::ranges::any_of(ids, [&](SweepId other) {
        return std::abs(sum_of_ends(table, other) - sum) < 4 * rounding_noise && other != id &&
               key_of(table[other], cell) == key;
    });
}

}  // namespace millfield
