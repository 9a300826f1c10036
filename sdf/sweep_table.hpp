#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/model/toolpath.hpp"
#include "core/support/assert.hpp"
#include "core/support/large_vector.hpp"
#include "sdf/profile.hpp"

namespace millfield {

/// Names a sweep: one convex piece of a tool along one straight move, or along one short part of a
/// move that curves or turns the tool. Ids rise with time.
using SweepId = std::uint32_t;

/// The ids from `first` up to, and without, `last`.
struct SweepRange {
    SweepId first = 0;
    SweepId last = 0;

    bool operator==(const SweepRange&) const = default;
};

/// How the pose nearest to a point is found.
enum class Kernel : std::uint8_t {
    ball,     ///< an untapered ball on any chord: closed form
    level,    ///< any other piece that moves square to its axis: closed form
    slanted,  ///< the rest: a search along the move
};

[[nodiscard]] Kernel kernel_for(const Profile& profile, bool level);

/// What the tool's axis does.
enum class AxisMotion : std::uint8_t {
    upright,   ///< stays at +Z
    inclined,  ///< stays elsewhere
    turning,   ///< follows the great circle, while the tip goes straight
    rotary,    ///< follows a machine's rotary axes
};

/// What many sweeps have in common.
struct SweepType {
    std::uint32_t profile = 0;
    Kernel kernel = Kernel::slanted;
    AxisMotion axis_motion = AxisMotion::upright;
    /// The axis is fixed, and the path lies in a plane square to it.
    bool level = false;
    int tool = 0;
    std::uint32_t program = 0;
    /// The farthest that the tip gets from its chord. 0 for a straight move.
    double chord_error = 0;
    /// An arc's path turns by twice this about `normal`, and rises evenly along it.
    double half_angle_rad = 0;
    Vec3 normal = Vec3::UnitZ();
    /// The farthest that a swung axis gets from the great circle.
    double axis_error_rad = 0;
    /// A swing is divided into `parts` equal sweeps, from `first_part` on.
    std::uint32_t rotary_move = 0;
    SweepId first_part = 0;
    std::uint32_t parts = 0;

    [[nodiscard]] bool is_tilted() const { return axis_motion != AxisMotion::upright; }
    /// If not, the sweep's field is convex.
    [[nodiscard]] bool is_curved() const {
        return half_angle_rad != 0 || axis_motion > AxisMotion::inclined;
    }
};

/// The end of one sweep, which is also the start of the next.
struct Knot {
    Vec3 tip;
    std::uint32_t line;
    /// The form of the sweep that ends here, or `no_sweep` where the tip only jumps.
    std::uint32_t type;

    static constexpr std::uint32_t no_sweep = 0;
};

/// The tool's axis at a knot, padded to a knot's size so that one routine gathers both.
struct KnotAxis {
    Vec3 axis;
    double padding;
};

class SweepTable;

/// A view of one row of a SweepTable.
struct Sweep {
    const Vec3& start;
    const Vec3& end;
    const SweepType& type;
    const Profile& profile;
    std::uint32_t line;
    SweepId id;
    const SweepTable& table;
    /// Exact fields count only the times from 0 up to this.
    double until = 1;

    [[nodiscard]] Vec3 start_axis() const;
    [[nodiscard]] Vec3 end_axis() const;
    /// At a time from 0 to 1.
    [[nodiscard]] Pose pose_at(double time) const;
    /// Holds all that the sweep removes.
    [[nodiscard]] Box bounds() const;
};

/// Every sweep of a toolpath, at 32 bytes each, or 64 if the tool ever tilts. It never changes.
class SweepTable {
public:
    struct Columns {
        LargeVector<Knot> knots;
        /// Empty if every sweep is upright.
        LargeVector<KnotAxis> axes;
        std::vector<SweepType> types;
        std::vector<Profile> profiles;
        std::vector<RotaryMove> rotary_moves;
        LargeVector<SweepId> first_of_move;
    };

    explicit SweepTable(Columns columns) : columns_(std::move(columns)) {}

    [[nodiscard]] Sweep operator[](SweepId id) const {
        MILLFIELD_ASSERT(id > 0);
        const SweepType& type = type_of(id);
        return {knot(id - 1).tip, knot(id).tip, type, columns_.profiles[type.profile],
                knot(id).line,    id,           *this};
    }
    [[nodiscard]] const Columns& columns() const { return columns_; }
    [[nodiscard]] const Knot& knot(SweepId id) const {
        MILLFIELD_ASSERT(id < columns_.knots.size());
        return columns_.knots[id];
    }
    [[nodiscard]] const SweepType& type_of(SweepId id) const {
        return columns_.types[knot(id).type];
    }
    [[nodiscard]] bool is_sweep(SweepId id) const { return knot(id).type != Knot::no_sweep; }
    [[nodiscard]] Vec3 axis_at(SweepId id) const {
        return columns_.axes.empty() ? Vec3::UnitZ() : columns_.axes[id].axis;
    }

    /// The ids of the moves from `first` up to, and without, `last`. Not all of them are sweeps.
    [[nodiscard]] SweepRange of_moves(std::size_t first, std::size_t last) const {
        MILLFIELD_ASSERT(first <= last && last < columns_.first_of_move.size());
        return {columns_.first_of_move[first], columns_.first_of_move[last]};
    }
    /// A move's ids are the equal parts of each piece of its tool in turn, with a knot that is no
    /// sweep between two pieces. This is how many parts there are.
    [[nodiscard]] std::size_t parts_of(std::size_t move, std::size_t pieces) const;
    /// None for a sweep of an earlier operation.
    [[nodiscard]] std::optional<std::size_t> move_of(SweepId id) const;
    /// The ids of earlier operations, which come before those of any move.
    [[nodiscard]] SweepRange earlier() const { return {0, columns_.first_of_move.front()}; }
    [[nodiscard]] SweepRange all() const {
        return {0, static_cast<SweepId>(columns_.knots.size())};
    }
    /// Queries meet leaves in no order, so their sweeps are seldom in the cache.
    void prefetch(std::span<const SweepId> ids) const {
        for (const SweepId id : ids) __builtin_prefetch(&knot(id - 1));
    }
    /// The ids in a range that are sweeps.
    [[nodiscard]] std::vector<SweepId> sweeps_in(SweepRange range) const;
    [[nodiscard]] std::size_t bytes() const;

private:
    Columns columns_;
};

inline Vec3 Sweep::start_axis() const {
    return table.axis_at(id - 1);
}

inline Vec3 Sweep::end_axis() const {
    return table.axis_at(id);
}

}  // namespace millfield
