#pragma once

// Executes blocks of G-code on nc/control, each in the order that RS274 gives to its codes. It
// knows nothing of macros and subprograms. g_codes.hpp says which function acts on each group of
// codes.

#include <optional>
#include <string_view>

#include "nc/gcode/cam_comments.hpp"
#include "nc/gcode/cycle_codes.hpp"
#include "nc/gcode/frame_codes.hpp"
#include "nc/gcode/tool_codes.hpp"

namespace millfield::gcode {

/// The interpreter's state between two lines, as far as the rewriting of feeds depends on it.
struct ModalState {
    Modes modes;
    AxisPositions here;
    FeedNumber feed;
    GCode motion = 0_g;
    bool is_compensating = false;
    bool is_in_cycle = false;
};

class Interpreter {
public:
    Interpreter(const SourceText& main_program, const ReadContext& context);

    [[nodiscard]] Controller& controller() { return controller_; }
    [[nodiscard]] ModalState state() const;
    [[nodiscard]] bool has_moved() const { return position_.given_axes() != 0; }

    void read_comment(std::string_view comment);
    /// Throws ParseError for a block that is wrong, or that has a word which nothing uses.
    void execute(Block& block);
    /// Ends the program.
    void finish();

    // These are in system_variables.cpp. They give the control's state by the numbers and names of
    // Fanuc and LinuxCNC, in the program's unit, and nothing for a variable that is not known.

    [[nodiscard]] std::optional<double> system_variable(int number);
    [[nodiscard]] std::optional<double> system_variable(std::string_view name);
    /// Returns whether the variable is one that can be set.
    bool set_system_variable(int number, double value);

private:
    void run_m_codes(Block& block);
    void run_one_shot(Block& block, GCode code);
    void dwell(Block& block);
    void set_data(Block& block);
    void go_home(Block& block);
    void tap(Block& block);
    void move(Block& block);
    void prepare_moves(bool will_feed) { controller_.prepare_moves(tool_codes_.feed(), will_feed); }
    [[nodiscard]] std::optional<double> axis_variable(int number) const;

    Controller controller_;
    ToolPosition position_;
    Frames frames_;
    Modes modes_;
    FrameCodes frame_codes_;
    ToolCodes tool_codes_;
    CycleCodes cycle_codes_;
    CamComments comments_;
    /// G0 to G3, once the program has given one.
    std::optional<GCode> motion_;
};

}  // namespace millfield::gcode
