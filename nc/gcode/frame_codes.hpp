#pragma once

// The codes that set offsets, shifts, rotations and tip control. They drive nc/control/frames.

#include <optional>

#include "core/support/source_text.hpp"
#include "nc/control/frames.hpp"
#include "nc/gcode/modes.hpp"

namespace millfield::gcode {

/// The number of the work offset G54.1 P1. G54 to G59.3 are 1 to 9.
inline constexpr int first_extended_offset = 1001;
inline constexpr int extended_offset_count = 300;

class FrameCodes {
public:
    /// `main_program` decides what G10 L20 means.
    FrameCodes(SourceText main_program, const Modes& modes, const ToolPosition& position,
               Frames& frames);

    /// Runs the block's modal codes: work offsets, G43 and its kin, G68, G68.2, G254, and their
    /// cancels.
    void update(Block& block);
    /// Runs G10 L2 or L20, whose L word has been read as `l_word`.
    void set_work_offset(Block& block, int l_word);
    /// Runs G52, G92 or one of G92.1 to G92.3.
    void shift(Block& block, GCode code);
    /// Runs M428 or M429, by which LinuxCNC switches tip control.
    void switch_kinematics(bool tip_control);

private:
    void set_tip_control(bool on);
    void rotate(Block& block, GCode code);

    SourceText main_program_;
    const Modes& modes_;
    const ToolPosition& position_;
    Frames& frames_;
    /// M428 holds tip control on, whatever G43 and G49 say.
    bool is_tip_control_held_ = false;
    /// Whether the main program selects any extended offset. It is searched when first needed.
    std::optional<bool> uses_extended_offsets_;
};

}  // namespace millfield::gcode
