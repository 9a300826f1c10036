#include "nc/gcode/frame_codes.hpp"

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

constexpr int most_extended = 300;

AxisPositions nothing() {
    return {Vec3::Zero(), Vec3::Zero()};
}

AxisPositions operator+(const AxisPositions& a, const AxisPositions& b) {
    return {a.position + b.position, a.angles_deg + b.angles_deg};
}

/// By Euler angles about Z, X and Z, or with P1 by roll, pitch and yaw about fixed axes in the
/// order Q.
Frame take_attitude(Block& block, const Modes& modes) {
    Vec3 angles;
    for (int i = 0; i < 3; ++i)
        angles[i] = block.has("IJK"[i]) ? modes.take_angle_deg(block, "IJK"[i]) : 0;
    const double kind = block.take_or('P', 0);
    if (kind == 0)
        return rotation_about(Vec3::UnitZ(), angles[0]) * rotation_about(Vec3::UnitX(), angles[1]) *
               rotation_about(Vec3::UnitZ(), angles[2]);
    const std::string order = fmt::format("{:g}", block.take_or('Q', 123));
    if (kind != 1 || !std::ranges::is_permutation(order, std::string_view("123"))) {
        throw ParseError(
            "G68.2 is understood with Euler angles, or with P1 and an order such as Q123; post it "
            "so");
    }
    Frame frame = Frame::Identity();
    for (const char digit : order)
        frame = rotation_about(Vec3::Unit(digit - '1'), angles[digit - '1']) * frame;
    return frame;
}

}  // namespace

void Frames::update(Block& block) {
    const auto work = block.code(Group::work_offset);
    const auto length = block.code(Group::length_offset);
    const auto dynamic = block.code(Group::dynamic_offset);
    if (work) select_work(block, *work);
    if (dynamic) centred_ = dynamic == 254_g;
    if (length == 43.4_g || length == 234_g) tip_control_ = true;
    if (work || length || dynamic) apply();
    if (const auto code = block.code(Group::rotation)) rotate(block, *code);
}

void Frames::set_tip_control(bool on) {
    tip_control_ = on;
    apply();
}

void Frames::select_work(Block& block, Code code) {
    const bool short_form = code == 54_g && block.has('P') && !block.has('M') &&
                            !block.code(Group::no_effect) && !block.code(Group::cycle) &&
                            !block.code(Group::one_shot) && block.code(Group::motion) < 2_g;
    if (code == 54.1_g || code == 154_g || short_form) {
        work_ = first_extended - 1 + block.take_whole('P', 1, most_extended);
    } else if (code >= 110_g) {
        work_ = first_extended + (code - 110_g) / 1_g;
    } else {
        work_ = 1 + (code - 54_g) / 1_g + code % 1_g;
    }
}

void Frames::rotate(Block& block, Code code) {
    if (block.has_any(letters_in("ABC")) && code != 69_g)
        throw ParseError("{} takes no A, B or C; give the angle as R", name_of(code));
    rotation_.setIdentity();
    if (code != 68_g) tilted_plane_.reset();
    apply();
    if (code == 68.2_g) {
        const Vec3 origin = modes_.take_axes(block, nothing()).axes.position;
        tilted_plane_ = Eigen::Translation3d(origin) * take_attitude(block, modes_);
    } else if (code == 68_g) {
        const Vec3 centre = modes_.take_axes(block, carriage_.here()).axes.position;
        const double degrees = block.has('R') ? modes_.take_angle_deg(block, 'R') : 0;
        if (block.has_any(letters_in("IJK")))
            throw ParseError("G68 about any axis is not understood; post it as G68.2");
        rotation_ = Eigen::Translation3d(centre) *
                    rotation_about(Vec3::Unit(modes_.normal_axis), degrees) *
                    Eigen::Translation3d(-centre);
    }
    apply();
}

AxisPositions Frames::offset(int number) const {
    const auto found = offsets_.find(number);
    return found != offsets_.end() ? found->second : nothing();
}

void Frames::set_offset(int number, const AxisPositions& offset) {
    offsets_.insert_or_assign(number, offset);
    apply();
}

AxisPositions Frames::take_difference(Block& block) {
    Target wanted = modes_.take_axes(block, carriage_.here());
    AxisPositions here = carriage_.here();
    const AxisSet unknown = wanted.absolute & ~carriage_.known();
    for (unsigned axis = 0; axis < 3; ++axis) {
        if ((unknown >> axis & 1U) != 0) here.position[axis] = wanted.axes.position[axis];
    }
    // Where the tool's place was unknown, these words give it.
    if (unknown != 0 || wanted.angles != 0) carriage_.place({here, unknown, 0, wanted.angles});
    return {
        carriage_.mapping().machine_from_program.linear() * (here.position - wanted.axes.position),
        here.angles_deg - wanted.axes.angles_deg};
}

void Frames::set_offset(Block& block, int kind, bool extended) {
    const int given = block.take_whole('P', 0, extended ? most_extended : 9);
    const int number = given == 0 ? work_ : given + (extended ? first_extended - 1 : 0);
    if (block.take_or('R', 0) != 0)
        throw ParseError("a work offset cannot be rotated by G10; use G68");
    if (kind == 20 && !extended) {
        const Target named = modes_.take_axes(block, nothing());
        const AxisPositions moved = offset(work_) + take_difference(block);
        AxisPositions result = offset(number);
        for (unsigned axis = 0; axis < 3; ++axis) {
            if ((named.absolute >> axis & 1U) != 0) result.position[axis] = moved.position[axis];
            if ((named.angles >> axis & 1U) != 0) result.angles_deg[axis] = moved.angles_deg[axis];
        }
        return set_offset(number, result);
    }
    set_offset(number, modes_.incremental ? offset(number) + modes_.take_axes(block, nothing()).axes
                                          : modes_.take_axes(block, offset(number)).axes);
}

void Frames::shift(Block& block, Code code) {
    if (code == 52_g) {
        const Target local = modes_.take_axes(block, {local_, Vec3::Zero()});
        if (!local.axes.angles_deg.isZero(0))
            throw ParseError("G52 cannot shift a rotary axis; use G92 or G10");
        local_ = local.axes.position;
    } else if (code == 92_g) {
        shift_ = (shift_suspended_ ? nothing() : shift_) + take_difference(block);
    } else if (code == 92.1_g) {
        block.accept(letters_in("XYZABC"));
        shift_ = nothing();
    }
    if (code != 52_g) shift_suspended_ = code == 92.2_g;
    apply();
}

void Frames::apply() {
    const AxisPositions origin = offset(work_) + (shift_suspended_ ? nothing() : shift_);
    const Frame frame = Eigen::Translation3d(origin.position) *
                        tilted_plane_.value_or(Frame::Identity()) * Eigen::Translation3d(local_) *
                        rotation_;
    const Control unless_tip = centred_ ? Control::centred : Control::slides;
    carriage_.set_mapping(
        {frame, origin, tip_control_ || tilted_plane_ ? Control::tip : unless_tip});
}

}  // namespace millfield::gcode
