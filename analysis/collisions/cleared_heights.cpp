#include "analysis/collisions/cleared_heights.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

namespace millfield {
namespace {

/// Plan views are compared on a grid of this size, in mm: far below a graze, and far above
/// rounding.
constexpr double plan_resolution = 1e-5;
/// A helix whose radius changes by more than this, in mm, is a spiral and retraces nothing.
constexpr double max_helix_widening = 10 * plan_resolution;
/// The size limit of the hash table of moves. A move that loses its slot to another is forgotten,
/// which costs only time.
constexpr std::size_t max_slots = 1U << 18U;

constexpr Span empty_span{coordinate_limit, -coordinate_limit};

/// All that defines an upright move, except its height and its direction.
struct PlanView {
    /// The cutter, both ends, the rise, and an arc's centre and angle, on the grid.
    std::array<std::int64_t, 9> numbers{};
    /// The height of the end that comes first in `numbers`.
    double height = 0;
};

std::optional<PlanView> plan_view_of(const Toolpath& path, std::size_t index) {
    const Move& move = path.moves[index];
    const std::optional<std::uint32_t> cutter = path.setting_of(index).cutter;
    if (!cutter || move.start_unknown || move.is_rotary ||
        path.axis_after(index) != Vec3::UnitZ() || path.axis_after(index - 1) != Vec3::UnitZ())
        return std::nullopt;
    const Arc arc =
        move.kind == MoveKind::arc ? path.arcs[move.curve] : Arc{Vec3::Zero(), Vec3::UnitZ()};
    if (!arc.normal.head<2>().isZero(0)) return std::nullopt;
    Vec3 from = path.start_of(index);
    Vec3 to = move.end;
    const bool reversed = std::ranges::lexicographical_compare(to, from);
    if (reversed) std::swap(from, to);
    const auto rounded = [](double length) {
        return static_cast<std::int64_t>(std::floor(length / plan_resolution + 0.5));
    };
    const double turn = (reversed ? -1 : 1) * arc.normal.z() * arc.angle_rad;
    return PlanView{{*cutter, rounded(from.x()), rounded(from.y()), rounded(to.x()),
                     rounded(to.y()), rounded(to.z() - from.z()), rounded(arc.centre.x()),
                     rounded(arc.centre.y()), rounded(turn)},
                    from.z()};
}

std::size_t hash_of(const PlanView& plan) {
    std::uint64_t hash = 0;
    for (const std::int64_t number : plan.numbers)
        hash = (std::rotl(hash, 29) ^ static_cast<std::uint64_t>(number)) * 0x9E3779B97F4A7C15U;
    return hash >> 32U;
}

/// The heights that are empty after a pass that ran higher by `rise`: those of its flutes, joined
/// with `earlier`, which were already empty when that pass began.
Span cleared_by(const ToolAssembly& assembly, const Span& earlier, double rise) {
    const std::vector<Profile>& flutes = assembly.pieces().flutes;
    if (flutes.size() != 1 || flutes[0].shoulder >= flutes[0].top) return empty_span;
    Span cleared{flutes[0].shoulder, flutes[0].top};
    if (earlier.from <= cleared.to && earlier.to >= cleared.from)
        cleared = {std::min(cleared.from, earlier.from), std::max(cleared.to, earlier.to)};
    return {cleared.from + rise, cleared.to + rise};
}

}  // namespace

std::vector<Span> retraced_heights(const Toolpath& path, std::span<const ToolAssembly> assemblies) {
    std::vector<Span> heights(path.moves.size(), empty_span);
    struct Slot {
        std::uint32_t hash = 0;
        std::uint32_t move = 0;
    };
    std::vector<Slot> slots(std::min(std::bit_ceil(8 * heights.size()), max_slots));
    for (std::size_t move = 0; move < heights.size(); ++move) {
        const std::optional<PlanView> plan = plan_view_of(path, move);
        if (!plan) continue;
        const Slot now{static_cast<std::uint32_t>(hash_of(*plan)),
                       static_cast<std::uint32_t>(move)};
        const Slot last = std::exchange(slots[now.hash & (slots.size() - 1)], now);
        if (last.hash != now.hash) continue;
        const std::optional<PlanView> earlier = plan_view_of(path, last.move);
        if (earlier && earlier->numbers == plan->numbers)
            heights[move] = cleared_by(assemblies[plan->numbers[0]], heights[last.move],
                                       earlier->height - plan->height);
    }
    return heights;
}

Span helix_cleared_heights(const Toolpath& path, std::size_t index, double u,
                           const ToolAssembly& assembly) {
    const Move& move = path.moves[index];
    const double turns = path.bend_rad_of(index) / full_turn_rad;
    if (u * turns < 1 || !plan_view_of(path, index)) return empty_span;
    const Vec3& centre = path.arcs[move.curve].centre;
    const Vec3& start = path.start_of(index);
    const double widening =
        (move.end - centre).head<2>().norm() - (start - centre).head<2>().norm();
    if (std::abs(widening) > max_helix_widening) return empty_span;
    Span cleared = empty_span;
    for (int turn = 1; turn <= u * turns; ++turn)
        cleared = cleared_by(assembly, cleared, (start.z() - move.end.z()) / turns);
    return cleared;
}

}  // namespace millfield
