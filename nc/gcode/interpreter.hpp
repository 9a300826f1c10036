#pragma once

#include "nc/gcode/cam_comments.hpp"
#include "nc/gcode/cycle_codes.hpp"
#include "nc/gcode/frame_codes.hpp"
#include "nc/gcode/tool_codes.hpp"
#include "nc/gcode/transcript_recorder.hpp"

namespace millfield::gcode {

/// A control without its macro language: it runs one block after another, in the order of RS274,
/// and throws ParseError for a bad one.
class Interpreter {
public:
    /// `text` is the main program, which some words' meaning depends on.
    Interpreter(const ReadContext& reading, std::string_view text);

    /// Says where the blocks and comments that follow come from.
    void locate(std::uint32_t program, std::uint32_t line) {
        carriage_.step().setting.program = program;
        carriage_.step().line = line;
    }
    void read_comment(std::string_view comment);
    void execute(Block& block);
    void finish();
    [[nodiscard]] Stance stance() const;
    [[nodiscard]] bool has_moved() const { return carriage_.given() != 0; }
    void warn(const std::string& message) { reading_.warn(carriage_.step(), message); }

    /// The control's state as the variables that Fanuc and LinuxCNC number it by.
    [[nodiscard]] std::optional<double> system_variable(int number);
    [[nodiscard]] std::optional<double> system_variable(std::string_view name);
    /// Returns whether it is one that may be set.
    bool set_system_variable(int number, double value);

private:
    void set_modes(Block& block);
    void run_m_codes(Block& block);
    void run_one_shot(Block& block, Code code);
    void dwell(Block& block);
    void set_data(Block& block);
    void go_home(Block& block);
    void tap(Block& block);
    void move(Block& block);
    void settle_units();
    [[nodiscard]] std::optional<double> axis_variable(int number);

    const ReadContext& reading_;
    std::string_view text_;
    Modes modes_;
    Carriage carriage_;
    Frames frames_;
    Tooling tooling_;
    Cycles cycles_;
    Header header_;
    std::optional<Code> motion_;
    bool units_settled_;
    /// M428 holds tip control on, whatever G43 and G49 say.
    bool switched_kinematics_ = false;
    std::optional<bool> has_extended_offsets_;
};

}  // namespace millfield::gcode
