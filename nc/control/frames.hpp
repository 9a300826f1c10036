#pragma once

// Work offsets, shifts and rotations. From the program to the machine, a point passes through
//
//   rotation -> local shift -> tilted plane -> work offset and global shift
//
// Every link is rigid, and the code inverts them as such. Scaling or mirroring would belong where a
// front end reads its words.

#include <map>
#include <optional>

#include "nc/control/tool_position.hpp"

namespace millfield {

/// The links of that chain that are in force. The G codes are examples.
struct FrameChain {
    Frame rotation = Frame::Identity();  ///< G68
    Vec3 local_shift = Vec3::Zero();     ///< G52
    /// G68.2. It implies tip control.
    std::optional<Frame> tilted_plane{};
    /// The number of the work offset: 1 for G54.
    int work_offset = 1;
    /// G92. It is remembered while it is suspended.
    AxisPositions global_shift = zero_axes();
    bool is_global_shift_suspended = false;
    /// G43.4: positions are those of the tip on the part.
    bool tip_control = false;
    /// G254: the table is taken to turn about the work offset.
    bool dynamic_work_offset = false;
};

/// The table of work offsets, and the chain of frames. Each change goes to the ToolPosition at
/// once.
class Frames {
public:
    explicit Frames(ToolPosition& position) : position_(position) {}

    [[nodiscard]] const FrameChain& chain() const { return chain_; }
    /// Changes any number of links in one step.
    void set_chain(const FrameChain& chain);

    /// A work offset that nobody has set is zero.
    [[nodiscard]] AxisPositions work_offset(int number) const;
    void set_work_offset(int number, const AxisPositions& offset);
    void add_to_work_offset(int number, const AxisPositions& increment);

    /// These make the tool's present place read as `wanted`, along the axes that this gives
    /// outright. The first changes a work offset, and the second the global shift.
    void preset_work_offset(int number, const MoveTarget& wanted);
    void preset_global_shift(const MoveTarget& wanted);

private:
    [[nodiscard]] AxisPositions shift_for_preset(const MoveTarget& wanted);
    [[nodiscard]] AxisPositions active_global_shift() const;
    void apply();

    ToolPosition& position_;
    std::map<int, AxisPositions> work_offsets_;
    FrameChain chain_;
};

}  // namespace millfield
