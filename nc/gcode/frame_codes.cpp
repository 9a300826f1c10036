#include "nc/gcode/frame_codes.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <string>
#include <utility>

#include "core/support/parse_error.hpp"
#include "nc/control/word_address.hpp"

namespace millfield::gcode {
namespace {

bool selects_extended_offset(const SourceText& source) {
    for (std::uint32_t line = 1; line <= source.line_count(); ++line) {
        const std::string code = strip_line(source.line(line)).code;
        for (const char* word : {"G54.1", "G54P", "G154"}) {
            if (code.find(word) != std::string::npos) return true;
        }
    }
    return false;
}

/// The number of the work offset that `code` selects.
int take_offset_number(Block& block, GCode code) {
    // G54 with a P word is short for G54.1, unless another code on the line may own that word.
    const bool is_short_form =
        code == 54_g && block.has('P') && !block.has('M') && !block.code(ModalGroup::no_effect) &&
        !block.code(ModalGroup::cycle) && !block.code(ModalGroup::one_shot) &&
        !is_arc_code(block.code(ModalGroup::motion));
    if (code == 54.1_g || code == 154_g || is_short_form)
        return first_extended_offset - 1 + block.take_whole('P', 1, extended_offset_count);
    if (code >= 110_g) return first_extended_offset + (code - 110_g) / 1_g;
    return 1 + (code - 54_g) / 1_g + code % 1_g;
}

/// The rotation of a G68.2: by Euler angles about Z, X and Z, or with P1 by roll, pitch and yaw
/// about fixed axes in the order Q.
Frame take_tilt(Block& block, const Modes& modes) {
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

FrameCodes::FrameCodes(SourceText main_program, const Modes& modes, const ToolPosition& position,
                       Frames& frames)
    : main_program_(std::move(main_program)), modes_(modes), position_(position), frames_(frames) {}

void FrameCodes::update(Block& block) {
    const std::optional<GCode> work = block.code(ModalGroup::work_offset);
    const std::optional<GCode> length = block.code(ModalGroup::length_offset);
    const std::optional<GCode> dynamic = block.code(ModalGroup::dynamic_offset);
    // The program gives the tip, so a length offset moves nothing. It only ends tip control.
    if (length == 43.1_g || length == 43.2_g) block.accept(axis_letters);
    const bool starts_tip_control = length == 43.4_g || length == 234_g;
    if (length && !starts_tip_control && !is_tip_control_held_) set_tip_control(false);
    if (work || length || dynamic) {
        FrameChain chain = frames_.chain();
        if (work) chain.work_offset = take_offset_number(block, *work);
        if (dynamic) chain.dynamic_work_offset = dynamic == 254_g;
        if (starts_tip_control) chain.tip_control = true;
        frames_.set_chain(chain);
    }
    if (const auto code = block.code(ModalGroup::rotation)) rotate(block, *code);
}

void FrameCodes::set_tip_control(bool on) {
    FrameChain chain = frames_.chain();
    chain.tip_control = on;
    frames_.set_chain(chain);
}

void FrameCodes::switch_kinematics(bool tip_control) {
    is_tip_control_held_ = tip_control;
    set_tip_control(tip_control);
}

void FrameCodes::rotate(Block& block, GCode code) {
    if (block.has_any(letters_in("ABC")) && code != 69_g)
        throw ParseError("{} takes no A, B or C; give the angle as R", name_of(code));
    // The old rotation is cancelled first, since the centre of G68 defaults to the tool's place
    // without it.
    FrameChain chain = frames_.chain();
    chain.rotation.setIdentity();
    if (code != 68_g) chain.tilted_plane.reset();
    frames_.set_chain(chain);
    if (code == 68.2_g) {
        const Vec3 origin = modes_.take_axes(block, zero_axes()).axes.position;
        chain.tilted_plane = Eigen::Translation3d(origin) * take_tilt(block, modes_);
    } else if (code == 68_g) {
        const Vec3 centre = modes_.take_axes(block, position_.here()).axes.position;
        const double degrees = block.has('R') ? modes_.take_angle_deg(block, 'R') : 0;
        if (block.has_any(letters_in("IJK")))
            throw ParseError("G68 about any axis is not understood; post it as G68.2");
        chain.rotation = Eigen::Translation3d(centre) *
                         rotation_about(Vec3::Unit(modes_.normal_axis), degrees) *
                         Eigen::Translation3d(-centre);
    }
    frames_.set_chain(chain);
}

/// On a Fanuc control L20 sets an extended offset, and in LinuxCNC it presets an ordinary one.
/// Fanuc's meaning holds in a program that selects an extended offset anywhere.
void FrameCodes::set_work_offset(Block& block, int l_word) {
    if (l_word == 20 && !uses_extended_offsets_)
        uses_extended_offsets_ = selects_extended_offset(main_program_);
    const bool is_extended = l_word == 20 && uses_extended_offsets_ == true;
    const int p_word = block.take_whole('P', 0, is_extended ? extended_offset_count : 9);
    const int number = p_word == 0 ? frames_.chain().work_offset
                                   : p_word + (is_extended ? first_extended_offset - 1 : 0);
    if (block.take_or('R', 0) != 0)
        throw ParseError("a work offset cannot be rotated by G10; use G68");
    if (l_word == 20 && !is_extended) {
        frames_.preset_work_offset(number, modes_.take_axes(block, position_.here()));
    } else if (modes_.incremental) {
        frames_.add_to_work_offset(number, modes_.take_axes(block, zero_axes()).axes);
    } else {
        frames_.set_work_offset(number, modes_.take_axes(block, frames_.work_offset(number)).axes);
    }
}

void FrameCodes::shift(Block& block, GCode code) {
    MILLFIELD_ASSERT(is_one_of(code, {52_g, 92_g, 92.1_g, 92.2_g, 92.3_g}));
    if (code == 92_g) return frames_.preset_global_shift(modes_.take_axes(block, position_.here()));
    FrameChain chain = frames_.chain();
    if (code == 52_g) {
        const AxisPositions local = modes_.take_axes(block, {chain.local_shift, Vec3::Zero()}).axes;
        if (!local.angles_deg.isZero(0))
            throw ParseError("G52 cannot shift a rotary axis; use G92 or G10");
        chain.local_shift = local.position;
    } else {
        chain.is_global_shift_suspended = code == 92.2_g;
    }
    if (code == 92.1_g) {
        block.accept(letters_in("XYZABC"));
        chain.global_shift = zero_axes();
    }
    frames_.set_chain(chain);
}

}  // namespace millfield::gcode
