#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/diagnostic.hpp"
#include "core/geometry.hpp"
#include "core/large_vector.hpp"

namespace millfield {

enum class MoveKind : std::uint8_t { rapid, line, arc };

/// What stays in force over a run of moves.
struct Setting {
    std::uint32_t program = 0;  ///< index into Toolpath::programs
    int tool = 0;               ///< 0 is an empty spindle, unless the job has a tool 0
    double feed_mm_min = 0;     ///< 0 until the program gives one
    double spindle_rpm = 0;     ///< 0 when stopped, negative for M4

    bool operator==(const Setting&) const = default;
};

/// A turn about the line through `centre` along `normal`, by the right-hand rule. The distance
/// from that line and the height along it change evenly from the move's start to its end. So a
/// helix is an arc, and an end that CAM rounded off the circle is still reached.
struct Arc {
    Vec3 centre;
    Vec3 normal;
    double angle_rad = 0;
};

/// The tip's way from the end of the move before to `end`.
struct Move {
    Vec3 end;
    std::uint32_t line;
    std::uint32_t setting;  ///< index into Toolpath::settings
    std::uint32_t arc;      ///< index into Toolpath::arcs, for MoveKind::arc
    MoveKind kind;
    /// Where the move starts is unknown, so it has no length and cuts nothing.
    bool placing;
};

/// A job's programs as they were understood, in the part frame. The first move is always placing.
struct Toolpath {
    std::vector<std::string> programs;
    LargeVector<Move> moves;
    std::vector<Setting> settings;
    std::vector<Arc> arcs;
    double dwell_s = 0;

    [[nodiscard]] const Vec3& start_of(std::size_t move) const {
        return moves[moves[move].placing ? move : move - 1].end;
    }
    [[nodiscard]] const Setting& setting_of(std::size_t move) const {
        return settings[moves[move].setting];
    }
    [[nodiscard]] Location location_of(std::size_t move) const {
        return {programs[setting_of(move).program], moves[move].line};
    }
    [[nodiscard]] double length_of(std::size_t move) const;
};

/// One arc move, ready to be walked along.
class ArcPath {
public:
    ArcPath(const Vec3& start, const Vec3& end, const Arc& arc);

    /// The tip at the fraction `u` of the move.
    [[nodiscard]] Vec3 at(double u) const;
    [[nodiscard]] double length() const;
    [[nodiscard]] double largest_radius() const { return std::max(start_radius_, end_radius_); }

private:
    Vec3 centre_;
    Vec3 outward_;
    Vec3 onward_;
    Vec3 rise_;
    double start_radius_;
    double end_radius_;
    double angle_rad_;
};

struct Travel {
    double feed_length = 0;
    double rapid_length = 0;
    /// At programmed feeds, with dwells, and without acceleration or tool changes.
    double cycle_time_s = 0;
};

[[nodiscard]] Travel travel_of(const Toolpath& path, double rapid_mm_min);

}  // namespace millfield
