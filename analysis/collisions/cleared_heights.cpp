#include "analysis/collisions/cleared_heights.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

namespace millfield {
namespace {

/// Plans that are this close are the same: far below a graze, and far above rounding.
constexpr double grain = 1e-5;
/// A move whose place is taken by another is forgotten, which costs only time.
constexpr std::size_t most_places = 1U << 18U;

constexpr Span nowhere{coordinate_limit, -coordinate_limit};

/// An upright move but for its height and its direction.
struct Plan {
    std::array<std::int64_t, 9> numbers{};
    /// Of the end that comes first in `numbers`.
    double height = 0;
};

std::optional<Plan> plan_of(const Toolpath& path, std::size_t index) {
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
    const auto whole = [](double length) {
        return static_cast<std::int64_t>(std::floor(length / grain + 0.5));
    };
    const double turn = (reversed ? -1 : 1) * arc.normal.z() * arc.angle_rad;
    return Plan{
        {*cutter, whole(from.x()), whole(from.y()), whole(to.x()), whole(to.y()),
         whole(to.z() - from.z()), whole(arc.centre.x()), whole(arc.centre.y()), whole(turn)},
        from.z()};
}

std::size_t hash_of(const Plan& plan) {
    std::uint64_t hash = 0;
    for (const std::int64_t number : plan.numbers)
        hash = (std::rotl(hash, 29) ^ static_cast<std::uint64_t>(number)) * 0x9E3779B97F4A7C15U;
    return hash >> 32U;
}

/// `earlier` is what had been cleared for a move that ran higher by `rise`.
Span cleared_by(const ToolAssembly& kit, const Span& earlier, double rise) {
    const std::vector<Profile>& flutes = kit.parts().flutes;
    if (flutes.size() != 1 || flutes[0].shoulder >= flutes[0].top) return nowhere;
    Span cleared{flutes[0].shoulder, flutes[0].top};
    if (earlier.from <= cleared.to && earlier.to >= cleared.from)
        cleared = {std::min(cleared.from, earlier.from), std::max(cleared.to, earlier.to)};
    return {cleared.from + rise, cleared.to + rise};
}

}  // namespace

std::vector<Span> retraced_heights(const Toolpath& path, std::span<const ToolAssembly> kits) {
    std::vector<Span> heights(path.moves.size(), nowhere);
    struct Place {
        std::uint32_t hash = 0;
        std::uint32_t move = 0;
    };
    std::vector<Place> places(std::min(std::bit_ceil(8 * heights.size()), most_places));
    for (std::size_t move = 0; move < heights.size(); ++move) {
        const std::optional<Plan> plan = plan_of(path, move);
        if (!plan) continue;
        const Place now{static_cast<std::uint32_t>(hash_of(*plan)),
                        static_cast<std::uint32_t>(move)};
        const Place last = std::exchange(places[now.hash & (places.size() - 1)], now);
        if (last.hash != now.hash) continue;
        const std::optional<Plan> twin = plan_of(path, last.move);
        if (twin && twin->numbers == plan->numbers)
            heights[move] =
                cleared_by(kits[plan->numbers[0]], heights[last.move], twin->height - plan->height);
    }
    return heights;
}

Span rewound_heights(const Toolpath& path, std::size_t index, double u, const ToolAssembly& kit) {
    const Move& move = path.moves[index];
    const double turns = path.bend_rad_of(index) / full_turn_rad;
    if (u * turns < 1 || !plan_of(path, index)) return nowhere;
    const Vec3& centre = path.arcs[move.curve].centre;
    const Vec3& start = path.start_of(index);
    const double widening =
        (move.end - centre).head<2>().norm() - (start - centre).head<2>().norm();
    if (std::abs(widening) > 10 * grain) return nowhere;
    Span cleared = nowhere;
    for (int turn = 1; turn <= u * turns; ++turn)
        cleared = cleared_by(kit, cleared, (start.z() - move.end.z()) / turns);
    return cleared;
}

}  // namespace millfield
