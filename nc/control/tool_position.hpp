#pragma once

// Motion for a language that gives the positions of the machine's axes, as G-code does. A program
// need not give every axis, and may send the tool to a machine position that the job does not know,
// so this also tracks which coordinates can be trusted.

#include <optional>

#include "nc/control/compensator.hpp"
#include "nc/control/controller.hpp"
#include "nc/control/kinematic_transform.hpp"

namespace millfield {

/// Where a command sends the tool, in the program's frame.
struct MoveTarget {
    /// All six axes. Those that the command does not name have their present values.
    AxisPositions axes;
    /// The linear axes that the command gives outright, and those that it gives as an increment.
    AxisSet absolute = 0;
    AxisSet incremental = 0;
    /// The rotary axes that it gives outright.
    AxisSet absolute_angles = 0;
};

/// How the program's coordinates lie on the machine. Frames works this out.
struct FrameMapping {
    Frame machine_from_program = Frame::Identity();
    /// The work offset with the global shift, but without local shifts and rotations.
    AxisPositions work_origin = zero_axes();
    PositionMode mode = PositionMode::slides;
};

/// Where the tool is, as far as that is known. Its moves pass through compensation and the
/// machine's kinematics to the toolpath.
class ToolPosition {
public:
    explicit ToolPosition(Controller& controller);
    ToolPosition(const ToolPosition&) = delete;
    ToolPosition& operator=(const ToolPosition&) = delete;
    ~ToolPosition() = default;

    [[nodiscard]] Controller& controller() const { return controller_; }
    /// The programmed position in the program's frame, without compensation.
    [[nodiscard]] const AxisPositions& here() const { return here_; }
    [[nodiscard]] const FrameMapping& mapping() const { return mapping_; }
    /// The linear axes that the program has given at some time.
    [[nodiscard]] AxisSet given_axes() const { return given_; }
    /// The given axes that have not since gone to an unknown machine position.
    [[nodiscard]] AxisSet known_axes() const { return given_ & ~parked_; }
    /// One coordinate of `here`, if that axis is known.
    [[nodiscard]] std::optional<double> known_coordinate(int axis) const;

    /// Changes the frame. The tool stays where it is, and its coordinates change.
    void set_mapping(const FrameMapping& mapping);
    /// Keeps the tool `offset` to the left of the path, in the plane square to one of the program's
    /// axes. An offset of 0 ends compensation.
    void set_compensation(int normal_axis, double offset);

    void rapid(const MoveTarget& target);
    void feed(const MoveTarget& target, const std::optional<Arc>& arc = std::nullopt);
    /// A rapid whose path is unknown, and which therefore cuts nothing.
    void reposition(const MoveTarget& target);
    /// Goes to a position in the machine's own frame. Unless the job gives the machine's zero, the
    /// axes are parked: the tool is taken to be clear of the stock until they are given again.
    void go_to_machine_position(const MoveTarget& target);
    /// Turns the rotary axes until the tool is square to the program's XY plane.
    void align_tool_with_frame();
    /// Writes the moves that are still held back, and ends the program.
    void finish();

private:
    void move(const MoveTarget& target, bool is_rapid, bool start_unknown,
              const std::optional<Arc>& arc);
    [[nodiscard]] bool has_unknown_start(const MoveTarget& target, bool is_rapid) const;
    void set_here(const AxisPositions& axes);
    [[nodiscard]] AxisPositions in_program_frame(const AxisPositions& on_machine) const;

    Controller& controller_;
    /// The controller's next move. Between moves, its end is `here_` in the machine's frame.
    PendingMove& move_;
    KinematicTransform transform_;
    Compensator compensator_;
    FrameMapping mapping_;
    /// Whether the mapping's frame is not the identity. Most programs never need it applied.
    bool is_mapped_ = false;
    AxisPositions here_ = zero_axes();
    AxisSet given_ = 0;
    AxisSet given_angles_ = 0;
    AxisSet parked_ = 0;
    /// The highest Z that the program has given, in the machine's frame. A parked tool is shown
    /// there.
    double highest_z_ = -coordinate_limit;
};

}  // namespace millfield
