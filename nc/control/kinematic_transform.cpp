#include "nc/control/kinematic_transform.hpp"

#include "core/support/parse_error.hpp"
#include "machine/dog_leg.hpp"

namespace millfield::gcode {
namespace {

constexpr std::size_t most_waiting = 100'000;
/// A change of frame may leave an axis that stands this far from where it was.
constexpr double still = 1e-9;

bool is_described(const Machine& machine) {
    return !machine.table.empty() || !machine.head.empty();
}

double gauge_length_of(const Tool& tool) {
    double length = tool.length.value_or(0);
    for (const HolderStep& step : tool.holder) length += step.length;
    return length;
}

Linkage linkage_of(const Machine& machine, Control control, double gauge_length) {
    const auto joint_of = [&](char letter) {
        const int word = letter - 'A';
        const double sense = machine.reverse.find(letter) == std::string::npos ? 1 : -1;
        return Joint{sense * Vec3::Unit(word), machine.pivots[word], word};
    };
    Linkage linkage;
    linkage.tip_control = control == Control::tip;
    for (const char letter : std::string(machine.head.rbegin(), machine.head.rend())) {
        linkage.head.push_back(joint_of(letter));
        linkage.head.back().pivot.z() += gauge_length;
    }
    for (const char letter : is_described(machine) ? machine.table : "ABC") {
        linkage.table.push_back(joint_of(letter));
        if (control == Control::centred) linkage.table.back().pivot.setZero();
    }
    return linkage;
}

double degrees_about(const Vec3& axis, const Vec3& from, const Vec3& to, double present) {
    if (std::min(axis.cross(from).norm(), axis.cross(to).norm()) < 1e-12) return present;
    return present + std::remainder(in_degrees(angle_rad_about(axis, from, to)) - present, 360);
}

/// The two ways, if any, in which one joint and then another, square to it, turn +Z into `axis`.
std::vector<Vec3> ways_to(const Vec3& axis, const Joint& first, const Joint& second,
                          const Vec3& present) {
    const Vec3 known = first.axis * first.axis.z() + second.axis * second.axis.dot(axis);
    if (known.squaredNorm() > 1 + 1e-12) return {};
    std::vector<Vec3> ways;
    for (const double sign : {1, -1}) {
        const Vec3 between = known + sign * std::sqrt(std::max(1 - known.squaredNorm(), 0.0)) *
                                         first.axis.cross(second.axis);
        Vec3& angles = ways.emplace_back(Vec3::Zero());
        angles[first.word] = degrees_about(first.axis, Vec3::UnitZ(), between, present[first.word]);
        angles[second.word] = degrees_about(second.axis, between, axis, present[second.word]);
    }
    return ways;
}

}  // namespace

void Kinematics::set_work_origin(const AxisPositions& origin) {
    if (!origin_fixed_) origin_ = origin;
}

void Kinematics::add(const PendingMove& step) {
    if (!origin_fixed_ && step.rapid && waiting_.size() < most_waiting)
        return waiting_.push_back(step);
    flush();
    write(step);
}

void Kinematics::flush() {
    if (std::exchange(origin_fixed_, true)) return;
    for (const PendingMove& step : std::exchange(waiting_, {})) write(step);
}

AxisPositions Kinematics::axes_of(const PendingMove& step) const {
    return {step.end - origin_.position, step.angles_deg - origin_.angles_deg};
}

void Kinematics::write(const PendingMove& step) {
    if (reading_.job.machine.dog_leg && step.rapid && !step.start_unknown) write_corners(step);
    write_straight(step);
}

/// All of a dog-leg but its last leg. The legs run along the slides, however the table is turned.
void Kinematics::write_corners(const PendingMove& rapid) {
    last_.setting = rapid.setting;
    const Vec3 from = position_under(Control::slides, last_);
    const Vec3 to = position_under(Control::slides, rapid);
    for (unsigned axis = 0; axis < 3; ++axis) {
        if ((rapid.ungiven >> axis & 1U) != 0 && from[axis] != to[axis]) return;
    }
    const auto turning = (rapid.angles_deg.array() != last_.angles_deg.array()).count();
    if (turning == 1 && (to - from).norm() < still) return;
    const auto leans = [&](char letter) { return axes_of(rapid).angles_deg[letter - 'A'] != 0; };
    if (turning > 0 ||
        (rapid.control == Control::tip && std::ranges::any_of(reading_.job.machine.head, leans))) {
        return reading_.warn(rapid,
                             "a rapid that turns a rotary axis, or guides the tip of a tilted "
                             "head, is not taken as a dog-leg; check how the machine runs it");
    }
    PendingMove leg = rapid;
    leg.control = Control::slides;
    for (const Vec3& corner : dog_leg_corners(from, to)) {
        leg.end = corner;
        write_straight(leg);
    }
}

void Kinematics::write_straight(const PendingMove& step) {
    const AxisPositions to = axes_of(step);
    if (!to.angles_deg.isZero(0) || last_.angles_deg != step.angles_deg) {
        write_turned(step, to);
    } else if (origin_.position.isZero(0)) {
        reading_.writer.add(step);
    } else {
        PendingMove shifted = step;
        shifted.end = to.position;
        if (shifted.arc) shifted.arc->centre -= origin_.position;
        reading_.writer.add(shifted);
    }
    last_.end = step.end;
    last_.angles_deg = step.angles_deg;
    last_.control = step.control;
}

void Kinematics::check_axes(const PendingMove& step, const AxisPositions& axes) {
    const Machine& machine = reading_.job.machine;
    for (int word = 0; word < 3; ++word) {
        const char letter = "ABC"[word];
        if (axes.angles_deg[word] == 0) continue;
        if (!is_described(machine)) {
            if (std::exchange(noted_default_, true)) continue;
            reading_.warnings.note(
                {reading_.writer.location_of(step).file},
                "the job describes no [machine], so rotary axes turn the table about the origin");
        } else if ((machine.table + machine.head).find(letter) == std::string::npos) {
            throw InputError(
                reading_.writer.location_of(step),
                fmt::format("the job's machine has no {0} axis; add \"{0}\" to its table or head",
                            letter));
        }
    }
}

void Kinematics::write_turned(const PendingMove& step, const AxisPositions& to) {
    check_axes(step, to);
    const std::shared_ptr<const Linkage> linkage = linkage_for(step.control, step.setting);
    // The writer places the step in the part, as the linkage has already placed its poses.
    const Frame work_from_part = linkage->part_from_work.inverse();
    const auto tip_at = [&](const Vec3& position) {
        return Vec3(work_from_part * linkage->pose_at({position, to.angles_deg}).tip);
    };
    PendingMove turned = step;
    turned.end = tip_at(to.position);
    turned.axis = work_from_part.linear() * linkage->pose_at(to).axis;
    std::optional<Arc> arc = step.arc;
    if (arc) {
        arc->centre -= origin_.position;
        turned.arc = Arc{tip_at(arc->centre),
                         (tip_at(arc->normal) - tip_at(Vec3::Zero())).normalized(), arc->angle_rad};
    }
    if (last_.angles_deg == step.angles_deg) return reading_.writer.add(turned);

    last_.setting = step.setting;
    last_.end = position_under(step.control, last_);
    const RotaryMove rotary{axes_of(last_), to, arc, linkage};
    if (step.setting.duration_s == 0 && step.setting.feed_mm_min > 0 && !step.rapid) {
        // The feed is that of the linear axes, or in degrees if they stand still.
        const double way = rotary.travel() > still
                               ? rotary.travel()
                               : (to.angles_deg - rotary.from.angles_deg).norm();
        turned.setting.duration_s = 60 * way / step.setting.feed_mm_min;
    }
    reading_.writer.add(turned, rotary);
}

std::shared_ptr<const Linkage> Kinematics::linkage_for(Control control,
                                                       const MoveSetting& setting) {
    const Machine& machine = reading_.job.machine;
    const double gauge_length =
        setting.cutter && !machine.head.empty()
            ? gauge_length_of(reading_.writer.path().cutters[*setting.cutter])
            : 0;
    std::shared_ptr<const Linkage>& known = linkages_[{control, gauge_length}];
    if (known) return known;
    Linkage linkage = linkage_of(machine, control, gauge_length);
    linkage.part_from_work = reading_.writer.part_from_work();
    return known = std::make_shared<const Linkage>(std::move(linkage));
}

Vec3 Kinematics::position_under(Control control, const PendingMove& step) {
    const AxisPositions axes = axes_of(step);
    if (control == step.control || axes.angles_deg.isZero(0)) return step.end;
    const Vec3 tip = linkage_for(step.control, step.setting)->pose_at(axes).tip;
    const auto tip_at = [&](const Vec3& position) {
        return linkage_for(control, step.setting)->pose_at({position, axes.angles_deg}).tip;
    };
    Vec3 position = origin_.position;
    const Vec3 zero = tip_at(Vec3::Zero());
    for (int axis = 0; axis < 3; ++axis)
        position[axis] += (tip_at(Vec3::Unit(axis)) - zero).dot(tip - zero);
    return position;
}

Vec3 Kinematics::angles_for(const Vec3& axis, const PendingMove& step) {
    Linkage linkage = *linkage_for(Control::tip, step.setting);
    linkage.part_from_work.setIdentity();
    std::vector<Joint> joints = linkage.head;
    joints.insert(joints.end(), linkage.table.begin(), linkage.table.end());
    // With one rotary axis, a second that stays at zero makes the pair.
    if (joints.size() == 1)
        joints.push_back(
            {Vec3::Unit((joints[0].word + 1) % 3), Vec3::Zero(), (joints[0].word + 1) % 3});
    const Vec3 present = axes_of(step).angles_deg;
    std::optional<Vec3> best;
    for (std::size_t first = 0; first + 1 < joints.size(); ++first) {
        for (const Vec3& angles : ways_to(axis, joints[first], joints.back(), present)) {
            const bool reaches =
                (linkage.pose_at({Vec3::Zero(), angles}).axis - axis).norm() < 1e-7;
            if (reaches && (!best || (angles - present).norm() < (*best - present).norm() - 1e-9))
                best = angles;
        }
    }
    if (!best)
        throw ParseError(
            "the job's machine cannot point the tool square to this plane; check its rotary axes");
    return *best + origin_.angles_deg;
}

}  // namespace millfield::gcode
