#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/model/motion.hpp"
#include "core/model/stock.hpp"
#include "core/model/tool.hpp"
#include "core/support/diagnostic.hpp"
#include "core/support/large_vector.hpp"

namespace millfield {

enum class MoveKind : std::uint8_t { rapid, line, arc };

/// What stays in force over a run of moves.
struct MoveSetting {
    std::uint32_t program = 0;  ///< index into Toolpath::programs
    int tool = 0;
    /// Index into Toolpath::cutters, if anything defines the tool.
    std::optional<std::uint32_t> cutter{};
    double feed_mm_min = 0;  ///< 0 until the program gives one, and under inverse time
    /// Of each move, where that does not follow from the tip's path and the feed. Otherwise 0.
    double duration_s = 0;
    double spindle_rpm = 0;  ///< 0 when stopped, negative for M4

    bool operator==(const MoveSetting&) const = default;
};

/// The way from the end of the move before to `end`. Unless it is swung, the tip goes along a line
/// or an arc, and on a line the tool's axis may turn along the great circle.
struct Move {
    Vec3 end;
    std::uint32_t line;
    std::uint32_t setting;  ///< index into Toolpath::settings
    std::uint32_t curve;    ///< index into Toolpath::swings if swung, or else Toolpath::arcs
    MoveKind kind;
    /// Where the move starts is unknown, so it has no length and cuts nothing.
    bool start_unknown;
    bool is_rotary;

    [[nodiscard]] bool is_feed() const { return kind != MoveKind::rapid && !start_unknown; }
};

/// The moves from `first` up to, and without, `last`.
struct MoveRange {
    std::size_t first = 0;
    std::size_t last = 0;

    [[nodiscard]] bool is_empty() const { return last <= first; }
    bool operator==(const MoveRange&) const = default;
};

/// What a program's own header says of its stock.
struct StockHint {
    std::optional<Box> box;
    /// Where it gives no place.
    std::optional<Vec3> size;
    Location named_at;
};

/// A job's programs as they were understood, in the part frame. The first move is always placing.
struct Toolpath {
    std::vector<std::string> programs;
    /// The index of the job's last program. Those after it are subprograms that it calls.
    std::uint32_t last_program = 0;
    LargeVector<Move> moves;
    /// The tool's axis at the end of each move. Empty if that is always +Z.
    LargeVector<Vec3> axes;
    std::vector<MoveSetting> settings;
    std::vector<Arc> arcs;
    std::vector<RotaryMove> rotary_moves;
    /// Two may share a number, if programs or their comments differ on it.
    std::vector<Tool> cutters;
    StockHint stock;
    double dwell_s = 0;

    [[nodiscard]] std::size_t before(std::size_t move) const {
        return moves[move].start_unknown ? move : move - 1;
    }
    [[nodiscard]] const Vec3& start_of(std::size_t move) const { return moves[before(move)].end; }
    [[nodiscard]] Vec3 axis_after(std::size_t move) const {
        return axes.empty() ? Vec3::UnitZ() : axes[move];
    }
    [[nodiscard]] const MoveSetting& setting_of(std::size_t move) const {
        return settings[moves[move].setting];
    }
    [[nodiscard]] Location location_of(std::size_t move) const {
        return {programs[setting_of(move).program], moves[move].line};
    }
    /// At the fraction `u` of the move.
    [[nodiscard]] Pose pose_of(std::size_t move, double u) const;
    /// The angle through which the tip's path and the tool turn, as far as they are curved.
    [[nodiscard]] double bend_rad_of(std::size_t move) const;
    [[nodiscard]] double length_of(std::size_t move) const;
    /// As programmed, or under inverse time the tip's mean speed. 0 for a rapid.
    [[nodiscard]] double feed_mm_min_of(std::size_t move) const;
    /// At its programmed rate. 0 if it has none.
    [[nodiscard]] double duration_s_of(std::size_t move, double rapid_mm_min) const;
    /// A toolpath of one move alone, as far as the fraction `u` of it.
    [[nodiscard]] Toolpath partial_move(std::size_t move, double u) const;
};

struct PathTotals {
    double feed_length = 0;
    double rapid_length = 0;
    /// At programmed feeds, with dwells, and without acceleration or tool changes.
    double cycle_time_s = 0;
};

[[nodiscard]] PathTotals totals_of(const Toolpath& path, double rapid_mm_min);

}  // namespace millfield
