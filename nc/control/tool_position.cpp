#include "nc/control/tool_position.hpp"

namespace millfield::gcode {
namespace {

constexpr AxisSet z_axis = 4;

Vec3 chosen(AxisSet axes, const Vec3& yes, Vec3 no) {
    for (unsigned axis = 0; axis < 3; ++axis)
        no[axis] = (axes >> axis & 1U) != 0 ? yes[axis] : no[axis];
    return no;
}

}  // namespace

Carriage::Carriage(const ReadContext& reading)
    : reading_(reading),
      kinematics_(reading),
      compensator_(reading.writer, [this](const PendingMove& step) { kinematics_.add(step); }) {}

AxisPositions Carriage::in_program(const AxisPositions& on_machine) const {
    return {mapping_.machine_from_program.inverse() * on_machine.position,
            on_machine.angles_deg - mapping_.work_origin.angles_deg};
}

void Carriage::locate(const AxisPositions& axes) {
    here_ = axes;
    step_.end = mapped_ ? mapping_.machine_from_program * axes.position : axes.position;
    step_.angles_deg = axes.angles_deg + mapping_.work_origin.angles_deg;
}

void Carriage::set_mapping(const Mapping& mapping) {
    const Vec3 position = kinematics_.position_under(mapping.control, step_);
    if (position != step_.end) compensator_.restate(position);
    const bool turns = position != step_.end || mapping.machine_from_program.linear() !=
                                                    mapping_.machine_from_program.linear();
    if (!turns &&
        mapping.machine_from_program.translation() == mapping_.machine_from_program.translation() &&
        mapping.work_origin.angles_deg == mapping_.work_origin.angles_deg) {
        step_.control = mapping.control;
        mapping_ = mapping;
        return kinematics_.set_work_origin(mapping.work_origin);
    }
    // An unknown height stays unknown only along Z, unless the frame leans.
    const bool leans = position != step_.end || mapping.machine_from_program.linear().col(2) !=
                                                    mapping_.machine_from_program.linear().col(2);
    if (turns && parked_ != 0 && (leans || parked_ != z_axis)) parked_ = all_axes;
    step_.control = mapping.control;
    mapping_ = mapping;
    mapped_ = !mapping.machine_from_program.matrix().isIdentity(0);
    kinematics_.set_work_origin(mapping.work_origin);
    const AxisPositions same_place = in_program({position, step_.angles_deg});
    locate({chosen(given_, same_place.position, here_.position),
            chosen(given_angles_, same_place.angles_deg, here_.angles_deg)});
}

void Carriage::set_compensation(int normal_axis, double offset) {
    compensator_.set_offset(mapping_.machine_from_program.linear().col(normal_axis), offset);
}

bool Carriage::starts_unknown(const Target& target, bool rapid) const {
    const bool first_turn =
        (target.angles & ~given_angles_) != 0 && target.axes.angles_deg != here_.angles_deg;
    if (parked_ == 0) return rapid && first_turn;
    // Straight down from above is known well enough, and may be the plunge of a cut.
    const bool descends = parked_ == z_axis && (given_ & target.absolute & z_axis) != 0 &&
                          target.axes.position.head<2>() == here_.position.head<2>() &&
                          target.axes.position.z() < here_.position.z() &&
                          target.axes.angles_deg == here_.angles_deg;
    return !descends;
}

void Carriage::move(const Target& target, bool rapid, bool start_unknown,
                    const std::optional<Arc>& arc) {
    step_.rapid = rapid;
    step_.start_unknown = start_unknown;
    step_.ungiven = all_axes & ~given_;
    step_.arc = arc && mapped_ ? arc->moved(mapping_.machine_from_program) : arc;
    locate(target.axes);
    given_ |= target.absolute;
    given_angles_ |= target.angles;
    parked_ &= ~target.absolute;
    if ((target.absolute & z_axis) != 0) highest_ = std::max(highest_, step_.end.z());
    compensator_.add(step_);
}

void Carriage::rapid(const Target& target) {
    move(target, true, starts_unknown(target, true), std::nullopt);
}

void Carriage::place(const Target& target) {
    move(target, true, true, std::nullopt);
}

void Carriage::assume_start(AxisSet axes) {
    reading_.warn(
        step_,
        "the program feeds by increments before it gives a position, so it is taken to start at 0");
    place({here_, axes});
}

void Carriage::feed(const Target& target, const std::optional<Arc>& arc) {
    if ((target.stepped & ~given_) != 0) assume_start(all_axes & ~given_);
    move(target, false, starts_unknown(target, false), arc);
}

void Carriage::go_to_machine(const Target& target) {
    const std::optional<Vec3>& zero = reading_.job.machine.zero;
    AxisPositions to{step_.end, chosen(target.angles, target.axes.angles_deg, step_.angles_deg)};
    if (zero) {
        const Vec3 in_work = reading_.writer.part_from_work().inverse() * *zero;
        to.position =
            chosen(target.absolute,
                   kinematics_.part_origin().position + in_work + target.axes.position, step_.end);
        return rapid({in_program(to), target.absolute, 0, target.angles});
    }
    if ((target.absolute & z_axis) != 0) to.position.z() = std::max(highest_, to.position.z());
    place({to.position == step_.end && to.angles_deg == step_.angles_deg ? here_ : in_program(to),
           0, 0, target.angles});
    // In a tilted plane, a machine axis is none of the program's.
    const bool leans =
        step_.control == Control::tip && step_.angles_deg != kinematics_.part_origin().angles_deg;
    parked_ |= leans && target.absolute != 0 ? all_axes : target.absolute;
}

void Carriage::square_up() {
    const Vec3 angles =
        kinematics_.angles_for(mapping_.machine_from_program.linear().col(2), step_);
    if (angles == step_.angles_deg) return;
    place({{here_.position, angles - mapping_.work_origin.angles_deg}, 0, 0, all_axes});
    parked_ = all_axes;
}

void Carriage::finish() {
    compensator_.flush();
    kinematics_.flush();
    reading_.writer.end_program(given_, reading_.warnings);
}

}  // namespace millfield::gcode
