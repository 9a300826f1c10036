#include "nc/control/cutter_location.hpp"

#include "core/support/parse_error.hpp"
#include "machine/dog_leg.hpp"

namespace millfield::apt {
namespace {

/// The great circle as one joint, so that the tip can follow an arc meanwhile.
RotaryMove swing_of(const Pose& from, const PendingMove& step, const Arc& arc,
                    const Frame& part_from_work) {
    const Vec3 pivot = from.axis.cross(step.axis).normalized();
    Frame work_from_start = Frame::Identity();
    work_from_start.linear() << pivot, from.axis.cross(pivot), from.axis;
    const Frame start_from_work = work_from_start.inverse();
    Linkage linkage{{}, {{Vec3::UnitX(), Vec3::Zero(), 0}}, true, part_from_work * work_from_start};
    return {{start_from_work * from.tip, Vec3::Zero()},
            {start_from_work * step.end,
             Vec3::UnitX() * in_degrees(angle_rad_between(from.axis, step.axis))},
            arc.moved(start_from_work),
            std::make_shared<const Linkage>(std::move(linkage))};
}

}  // namespace

ToolMotion::ToolMotion(const ReadContext& reading)
    : reading_(reading),
      compensator_(reading.writer, [this](const PendingMove& step) { write(step); }) {}

void ToolMotion::go(const Pose& pose, bool rapid, const std::optional<Arc>& arc) {
    const bool turns_over = (pose.axis + step_.axis).norm() < 1e-4;
    if (turns_over && known_ && !rapid)
        throw ParseError("the tool's axis turns right over in one move; add a point on the way");
    step_.start_unknown = !std::exchange(known_, true) || turns_over;
    step_.rapid = rapid;
    step_.end = pose.tip;
    // Normalising the same direction, written another way, may change its last bit.
    if ((pose.axis - step_.axis).norm() > 1e-14) step_.axis = pose.axis;
    step_.arc = arc;
    compensator_.add(step_);
}

void ToolMotion::write(const PendingMove& step) {
    const Pose from = std::exchange(written_, {step.end, step.axis});
    if (reading_.job.machine.dog_leg && step.rapid && !step.start_unknown && !step.arc)
        write_corners(from, step);
    if (!step.arc || step.start_unknown || step.axis == from.axis) return reading_.writer.add(step);
    reading_.writer.add(step, swing_of(from, step, *step.arc, reading_.writer.part_from_work()));
}

/// All of a dog-leg but its last leg. Only for an upright tool are the axes those of the machine.
void ToolMotion::write_corners(const Pose& from, const PendingMove& rapid) {
    if (from.axis != rapid.axis || !rapid.axis.isApprox(Vec3::UnitZ())) {
        return reading_.warn(rapid,
                             "APT does not say how the machine's axes lie under a tilted tool, so "
                             "this rapid is not taken as a dog-leg; check the posted G-code");
    }
    PendingMove leg = rapid;
    for (const Vec3& corner : dog_leg_corners(from.tip, rapid.end)) {
        leg.end = corner;
        reading_.writer.add(leg);
    }
}

void ToolMotion::finish() {
    compensator_.flush();
    reading_.writer.end_program(all_axes, reading_.warnings);
}

}  // namespace millfield::apt
