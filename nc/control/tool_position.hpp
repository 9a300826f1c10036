#pragma once

#include "nc/control/compensator.hpp"
#include "nc/control/kinematic_transform.hpp"
#include "nc/gcode/modes.hpp"

namespace millfield::gcode {

/// How a program's coordinates lie on the machine.
struct Mapping {
    Frame machine_from_program = Frame::Identity();
    /// The work offset with G92's, but with nothing local.
    AxisPositions work_origin{Vec3::Zero(), Vec3::Zero()};
    Control control = Control::slides;
};

/// Where the tool is, as far as that is known. Moves in the program's frame go in, and pass
/// through compensation and kinematics to the toolpath.
class Carriage {
public:
    explicit Carriage(const ReadContext& reading);
    Carriage(const Carriage&) = delete;
    Carriage& operator=(const Carriage&) = delete;
    ~Carriage() = default;

    /// Its line and setting go with each move.
    [[nodiscard]] PendingMove& step() { return step_; }
    [[nodiscard]] const AxisPositions& here() const { return here_; }
    [[nodiscard]] const Mapping& mapping() const { return mapping_; }
    [[nodiscard]] AxisSet given() const { return given_; }
    /// Those that are given, and have not since gone to a machine position that is unknown.
    [[nodiscard]] AxisSet known() const { return given_ & ~parked_; }

    /// The tool stays where it is, and its coordinates change.
    void set_mapping(const Mapping& mapping);
    void set_compensation(int normal_axis, double offset);

    void rapid(const Target& target);
    void feed(const Target& target, const std::optional<Arc>& arc = std::nullopt);
    /// A rapid that cuts nothing.
    void place(const Target& target);
    /// Goes to a machine position. Unless the job says where that is, the tool is taken to be clear
    /// of the stock until the program gives those axes again.
    void go_to_machine(const Target& target);
    /// Turns the rotary axes until the tool is square to the program's XY plane.
    void square_up();
    void finish();

private:
    void move(const Target& target, bool rapid, bool start_unknown, const std::optional<Arc>& arc);
    [[nodiscard]] bool starts_unknown(const Target& target, bool rapid) const;
    void locate(const AxisPositions& axes);
    void assume_start(AxisSet axes);
    [[nodiscard]] AxisPositions in_program(const AxisPositions& on_machine) const;

    const ReadContext& reading_;
    Kinematics kinematics_;
    Compensator compensator_;
    Mapping mapping_;
    bool mapped_ = false;
    PendingMove step_;
    AxisPositions here_{Vec3::Zero(), Vec3::Zero()};
    AxisSet given_ = 0;
    AxisSet given_angles_ = 0;
    AxisSet parked_ = 0;
    /// The highest Z that the program has given, on the machine.
    double highest_ = -coordinate_limit;
};

}  // namespace millfield::gcode
