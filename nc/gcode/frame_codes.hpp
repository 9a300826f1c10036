#pragma once

#include <map>

#include "nc/control/tool_position.hpp"

namespace millfield::gcode {

/// Work offsets, local shifts and rotations. Each change goes to the carriage.
class Frames {
public:
    /// G54.1 P1 is this, and G54 is 1.
    static constexpr int first_extended = 1001;

    Frames(const Modes& modes, Carriage& carriage) : modes_(modes), carriage_(carriage) {}

    /// G54 and its kin, G43.4, G68, G68.2 and G254, and their cancels.
    void update(Block& block);
    /// G10 L2 or L20, with its L already taken. `extended` is Fanuc's meaning of L20.
    void set_offset(Block& block, int kind, bool extended);
    /// G52, G92 and G92.1 to G92.3.
    void shift(Block& block, Code code);
    void set_tip_control(bool on);

    [[nodiscard]] int work_number() const { return work_; }
    [[nodiscard]] AxisPositions offset(int number) const;
    void set_offset(int number, const AxisPositions& offset);
    [[nodiscard]] const AxisPositions& global_shift() const { return shift_; }

private:
    void select_work(Block& block, Code code);
    void rotate(Block& block, Code code);
    /// What to add to an offset so that the tool's place reads as the block's axis words.
    [[nodiscard]] AxisPositions take_difference(Block& block);
    void apply();

    const Modes& modes_;
    Carriage& carriage_;
    std::map<int, AxisPositions> offsets_;
    int work_ = 1;
    AxisPositions shift_{Vec3::Zero(), Vec3::Zero()};
    bool shift_suspended_ = false;
    Vec3 local_ = Vec3::Zero();
    Frame rotation_ = Frame::Identity();
    std::optional<Frame> tilted_plane_;
    bool tip_control_ = false;
    bool centred_ = false;
};

}  // namespace millfield::gcode
