#pragma once

#include "nc/control/transcript.hpp"
#include "nc/gcode/modes.hpp"

namespace millfield::gcode {

/// The control between two lines.
struct Stance {
    Modes modes;
    AxisPositions here;
    FeedNumber feed;
    Code motion = 0_g;
    bool compensates = false;
    bool in_cycle = false;
};

/// Keeps the transcript of a program's own file while that runs.
class Scribe {
public:
    Scribe(Transcript& transcript, std::uint32_t line_count);

    /// `called` is whether the line ran as part of a subprogram.
    void note(std::uint32_t line, std::string_view text, bool called, const Stance& before,
              const Stance& after);

private:
    void note_words(std::span<const SpeltWord> words, const Stance& before, const Stance& after,
                    LineUse& use);
    void note_code(const Word& word, const Stance& after, LineUse& use);
    [[nodiscard]] bool can_split(std::span<const SpeltWord> words, const Stance& before,
                                 const Stance& after) const;

    Transcript& transcript_;
    /// The axes whose place the program has written out since it last changed an offset or a tool.
    /// Of the others, a machine may have another idea than the simulation.
    AxisSet stated_ = 0;
    /// From G41 or G42 until the move in the plane that follows G40.
    bool off_contour_ = false;
    /// G61, G62, G63 or G64.
    Code path_mode_ = 64_g;
};

}  // namespace millfield::gcode
