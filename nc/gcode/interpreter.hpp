#pragma once

#include <array>

#include "core/job.hpp"
#include "nc/gcode/block.hpp"
#include "nc/path_writer.hpp"

namespace millfield::gcode {

/// The modal state of a control. It turns blocks into steps, and throws Fault for a bad one.
class Interpreter {
public:
    Interpreter(const Job& job, std::uint32_t program, PathWriter& writer, Warnings& warnings);

    /// Returns false once the program has ended.
    bool execute(const Block& block, std::uint32_t line);
    void finish();

private:
    void set_modes(const Block& block);
    void set_tool_and_spindle(const Block& block);
    void dwell(const Block& block);
    void move(const Block& block);
    [[nodiscard]] std::optional<Arc> arc_to(const Vec3& end, const Block& block);
    void refuse_unused(const Block& block) const;
    void warn(const std::string& message);

    PathWriter& writer_;
    Warnings& warnings_;
    Step step_;
    std::optional<Code> motion_;
    int normal_axis_ = 2;
    double mm_per_unit_;
    bool incremental_ = false;
    bool absolute_centres_ = false;
    bool changed_tool_ = false;
    bool ended_ = false;
    int selected_tool_ = 0;
    double speed_rpm_ = 0;
    double spindle_sense_ = 0;
    /// The letters of the block in hand that something has used.
    Letters used_ = 0;
    std::size_t first_move_;
    /// For each axis, the move that first gave it.
    std::array<std::optional<std::size_t>, 3> given_by_;
};

}  // namespace millfield::gcode
