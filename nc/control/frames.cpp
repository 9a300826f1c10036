#include "nc/control/frames.hpp"

namespace millfield {
namespace {

AxisPositions sum_of(const AxisPositions& a, const AxisPositions& b) {
    return {a.position + b.position, a.angles_deg + b.angles_deg};
}

}  // namespace

void Frames::set_chain(const FrameChain& chain) {
    chain_ = chain;
    apply();
}

AxisPositions Frames::work_offset(int number) const {
    const auto found = work_offsets_.find(number);
    return found != work_offsets_.end() ? found->second : zero_axes();
}

void Frames::set_work_offset(int number, const AxisPositions& offset) {
    work_offsets_.insert_or_assign(number, offset);
    apply();
}

void Frames::add_to_work_offset(int number, const AxisPositions& increment) {
    set_work_offset(number, sum_of(work_offset(number), increment));
}

/// What must be added to the work origin for the tool's place to read as `wanted`. An axis whose
/// place was unknown needs no shift: the tool is taken to be where `wanted` says.
AxisPositions Frames::shift_for_preset(const MoveTarget& wanted) {
    const AxisSet unknown = wanted.absolute & ~position_.known_axes();
    AxisPositions here = position_.here();
    here.position = select_by_axis(unknown, wanted.axes.position, here.position);
    if (unknown != 0 || wanted.absolute_angles != 0)
        position_.reposition(
            {.axes = here, .absolute = unknown, .absolute_angles = wanted.absolute_angles});
    return {
        position_.mapping().machine_from_program.linear() * (here.position - wanted.axes.position),
        here.angles_deg - wanted.axes.angles_deg};
}

void Frames::preset_work_offset(int number, const MoveTarget& wanted) {
    const AxisPositions moved = sum_of(work_offset(chain_.work_offset), shift_for_preset(wanted));
    const AxisPositions old = work_offset(number);
    set_work_offset(number,
                    {select_by_axis(wanted.absolute, moved.position, old.position),
                     select_by_axis(wanted.absolute_angles, moved.angles_deg, old.angles_deg)});
}

void Frames::preset_global_shift(const MoveTarget& wanted) {
    chain_.global_shift = sum_of(active_global_shift(), shift_for_preset(wanted));
    chain_.is_global_shift_suspended = false;
    apply();
}

AxisPositions Frames::active_global_shift() const {
    return chain_.is_global_shift_suspended ? zero_axes() : chain_.global_shift;
}

void Frames::apply() {
    const AxisPositions origin = sum_of(work_offset(chain_.work_offset), active_global_shift());
    const Frame machine_from_program = Eigen::Translation3d(origin.position) *
                                       chain_.tilted_plane.value_or(Frame::Identity()) *
                                       Eigen::Translation3d(chain_.local_shift) * chain_.rotation;
    PositionMode mode = chain_.dynamic_work_offset ? PositionMode::centred : PositionMode::slides;
    if (chain_.tip_control || chain_.tilted_plane) mode = PositionMode::tip;
    position_.set_mapping({machine_from_program, origin, mode});
}

}  // namespace millfield
