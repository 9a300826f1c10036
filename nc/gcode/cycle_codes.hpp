#pragma once

#include "nc/control/drilling.hpp"
#include "nc/control/tool_position.hpp"

namespace millfield::gcode {

/// The canned cycles for drilling, tapping and boring.
class Cycles {
public:
    Cycles(const ReadContext& reading, Modes& modes, Carriage& carriage)
        : reading_(reading), modes_(modes), carriage_(carriage) {}

    /// Starts, changes or cancels the cycle.
    void update(const Block& block);
    [[nodiscard]] bool is_on() const { return cycle_.code != 80_g; }
    /// Takes the block's words, and makes its holes if it asks for any.
    void run(Block& block);

private:
    /// What stays in force until the cycle is cancelled. Heights are along the plane's normal.
    struct Cycle {
        Code code = 80_g;
        std::optional<double> initial;
        std::optional<double> top;
        std::optional<double> bottom;
        Pecking pecking;
        double dwell_s = 0;
    };

    void take_heights(Block& block);
    void take_pecks(Block& block);
    void make_hole(Target place, double top, double bottom);
    void bore(double top, double bottom);
    [[nodiscard]] Target at_height(double height) const;
    [[nodiscard]] std::optional<double> height() const;

    const ReadContext& reading_;
    Modes& modes_;
    Carriage& carriage_;
    Cycle cycle_;
    bool returns_to_top_ = false;
};

}  // namespace millfield::gcode
