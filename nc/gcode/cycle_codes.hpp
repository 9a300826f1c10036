#pragma once

// The canned cycles G73 to G89, for drilling, tapping and boring. This reads their words, and
// nc/control/drilling makes their moves.

#include <optional>

#include "nc/control/drilling.hpp"
#include "nc/gcode/modes.hpp"

namespace millfield::gcode {

class CycleCodes {
public:
    CycleCodes(Modes& modes, ToolPosition& position) : modes_(modes), position_(position) {}

    /// Starts, changes or cancels the cycle, and reads G98 and G99.
    void update(const Block& block);
    [[nodiscard]] bool is_active() const { return cycle_.code != 80_g; }
    /// Reads the block's words, and makes its holes if it asks for any.
    void run(Block& block);

private:
    /// What stays in force until the cycle is cancelled. Heights are along the plane's normal.
    struct ModalCycle {
        GCode code = 80_g;
        /// The tool's height when the cycle began, if that was known.
        std::optional<double> initial{};
        std::optional<double> top{};
        std::optional<double> bottom{};
        Pecking pecking{};
        double dwell_s = 0;
    };

    void take_heights(Block& block);
    void take_pecks(Block& block);
    void make_hole(const MoveTarget& hole, double top, double bottom);

    Modes& modes_;
    ToolPosition& position_;
    ModalCycle cycle_;
    /// G99, under which the tool leaves each hole only as far as the R plane.
    bool retracts_to_top_ = false;
};

}  // namespace millfield::gcode
