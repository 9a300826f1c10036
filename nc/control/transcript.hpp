#pragma once

// What each line of a program did when it ran, as far as new feeds depend on that.

#include <vector>

#include "core/model/job.hpp"

namespace millfield {

/// Why a line must stay as it is.
enum class KeepReason : std::uint8_t {
    none,
    subprogram,
    loop,
    macro,
    skippable,
    cycle,
    tapping,
    compensation,
    no_feed,
    spelling,
};

enum class FeedMode : std::uint8_t { per_minute, per_turn, inverse_time };

/// A feed as a program writes it.
struct FeedNumber {
    double value = 0;
    FeedMode mode = FeedMode::per_minute;
    Units units = Units::mm;

    bool operator==(const FeedNumber&) const = default;
};

struct LineUse {
    /// In force once the line has run.
    FeedNumber feed;
    KeepReason hold = KeepReason::none;
    bool has_run = false;
    bool sets_feed = false;
    /// It calls, jumps, may be skipped or may read the feed, so it must find the old one in force.
    bool is_barrier = false;
    bool ends_program = false;
    bool can_split = false;

    /// What splitting a line of G-code takes. `start` is in the program's frame, in millimetres.
    struct Gcode {
        Vec3 start = Vec3::Zero();
        std::uint8_t motion = 0;  ///< 0 to 3, for G0 to G3
        std::uint8_t normal_axis = 2;
        bool incremental = false;
        bool absolute_centres = false;
        bool by_radius = false;
    } gcode;

    /// The lines that belong to an APT move.
    struct Apt {
        /// Where its CIRCLE starts, or else its own record.
        std::uint32_t first = 0;
        std::uint32_t last = 0;
        /// The FEDRAT in force, and whether that is the record just before `first`.
        std::uint32_t fedrat = 0;
        bool follows_fedrat = false;
    } apt;
};

struct Transcript {
    bool is_apt = false;
    /// The program's own file, as an index into Toolpath::programs.
    std::uint32_t program = 0;
    /// By line number, so the first is not used.
    std::vector<LineUse> lines;
};

}  // namespace millfield
