#pragma once

// What each line of a program did when it ran, as far as new feeds depend on that. A front end
// records it, and nc/rewrite decides from it which lines to change, without knowing the language.

#include <cstdint>
#include <memory>
#include <vector>

#include "core/model/units.hpp"
#include "nc/control/feed_and_speed.hpp"
#include "nc/control/feed_writer.hpp"

namespace millfield {

/// Why a line must keep its feed.
enum class KeepReason : std::uint8_t {
    none,
    subprogram,
    loop,
    macro,
    skippable,  ///< the operator may have the control skip it
    cycle,
    tapping,
    compensation,
    no_feed,   ///< the program has given none
    spelling,  ///< it is not written in a way that can be edited safely
};

/// A feed as the program writes it, in the program's unit.
struct FeedNumber {
    double value = 0;
    FeedMode mode = FeedMode::per_minute;
    Units units = Units::mm;

    bool operator==(const FeedNumber&) const = default;
};

struct LineEffect {
    /// The feed in force once the line has run.
    FeedNumber feed{};
    KeepReason keep_reason = KeepReason::none;
    bool has_run = false;
    bool sets_feed = false;
    /// The line calls, jumps, may be skipped or may read the feed. So the program's own feed must
    /// be in force when it runs.
    bool is_barrier = false;
    bool ends_program = false;
    /// Its text can be divided into lines that make a part of the move each.
    bool can_split = false;
    /// It is written as an arc, although the move may be too small to be read as one.
    bool is_written_as_arc = false;
    /// That arc is given by its radius, and not by its centre.
    bool is_arc_by_radius = false;
};

struct Transcript {
    /// The effects by line number, so the first entry is not used. Subprograms' files have none.
    std::vector<LineEffect> lines;
    /// Puts changes to these lines into the program's language.
    std::unique_ptr<const FeedWriter> feed_writer;
};

}  // namespace millfield
