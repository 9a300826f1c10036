#include "nc/gcode/interpreter.hpp"

#include <bit>

#include "nc/fault.hpp"
#include "nc/gcode/arc_words.hpp"

namespace millfield::gcode {
namespace {

constexpr double mm_per_inch = 25.4;
constexpr int most_turns = 10'000;
constexpr int highest_tool = 99'999'999;

}  // namespace

Interpreter::Interpreter(const Job& job, std::uint32_t program, PathWriter& writer,
                         Warnings& warnings)
    : writer_(writer),
      warnings_(warnings),
      step_{.end = Vec3::Zero(), .arc = {}, .setting = {.program = program}},
      mm_per_unit_(job.units == Units::inch ? mm_per_inch : 1),
      selected_tool_(job.tools.empty() ? 1 : job.tools.front().number),
      first_move_(writer.path().moves.size()) {
    step_.setting.tool = selected_tool_;
}

bool Interpreter::execute(const Block& block, std::uint32_t line) {
    step_.line = line;
    used_ = letters_in("GMNOFST");
    if (!block.sets_no_mode()) set_modes(block);
    if (block.has_any(letters_in("MST"))) set_tool_and_spindle(block);
    if (block.has('F')) {
        if (block['F'] < 0) throw Fault("the feed is negative; give F above 0");
        step_.setting.feed_mm_min = block['F'] * mm_per_unit_;
    }
    if (const std::optional<Code> motion = block.code(Group::motion)) motion_ = motion;
    if (block.code(Group::one_shot) == 4_g) dwell(block);
    if (block.has_any(letters_in("XYZIJK") & ~used_)) move(block);
    refuse_unused(block);
    return !ended_;
}

void Interpreter::set_modes(const Block& block) {
    if (const auto code = block.code(Group::plane)) normal_axis_ = (19_g - *code) / 1_g;
    if (const auto code = block.code(Group::units)) mm_per_unit_ = code == 20_g ? mm_per_inch : 1;
    if (const auto code = block.code(Group::distance)) incremental_ = code == 91_g;
    if (const auto code = block.code(Group::arc_distance)) absolute_centres_ = code == 90.1_g;
    if (block.code(Group::length_offset)) used_ |= letters_in("H");
    if (block.code(Group::compensation)) used_ |= letters_in("D");
    if (block.code(Group::no_effect)) used_ |= letters_in("PQ");
}

void Interpreter::set_tool_and_spindle(const Block& block) {
    if (block.has('S')) speed_rpm_ = std::abs(block['S']);
    if (block.has('T')) selected_tool_ = block.whole('T', 0, highest_tool);
    if (!changed_tool_) step_.setting.tool = selected_tool_;
    for (const double code : block.m_codes()) {
        if (code == 6) {
            changed_tool_ = true;
            step_.setting.tool = selected_tool_;
        } else if (code == 3 || code == 4 || code == 5) {
            spindle_sense_ = code == 5 ? 0 : code == 3 ? 1 : -1;
        } else if (code == 2 || code == 30) {
            ended_ = true;
        } else if (code >= 97 && code <= 99) {
            throw Fault("subprograms are not supported; write M{:g} out in full", code);
        } else if (code != 0 && code != 1 && (code < 7 || code > 9)) {
            warn(fmt::format("M{:g} is unknown, and is taken to move nothing", code));
            used_ |= letters_in("PQ");
        }
    }
    step_.setting.spindle_rpm = spindle_sense_ * speed_rpm_;
}

void Interpreter::dwell(const Block& block) {
    const char letter = block.has('P') ? 'P' : 'X';
    const double time = std::abs(block.value_or(letter, 0));
    const bool milliseconds = letter == 'P' && !block.has_point('P') && time >= 100;
    writer_.path().dwell_s += milliseconds ? time / 1000 : time;
    used_ |= letters_in({&letter, 1});
}

void Interpreter::move(const Block& block) {
    if (!motion_) warn("the program moves before any G0 or G1; G0 is assumed");
    const Code motion = motion_.value_or(0_g);
    Vec3 end = step_.end;
    const bool known = given_by_[0] && given_by_[1] && given_by_[2];
    for (int axis = 0; axis < 3; ++axis) {
        const char letter = "XYZ"[axis];
        if (!block.has(letter)) continue;
        end[axis] = block[letter] * mm_per_unit_ + (incremental_ ? end[axis] : 0);
        if (!known && !incremental_ && !given_by_[axis])
            given_by_[axis] = writer_.path().moves.size();
    }
    used_ |= letters_in("XYZ");
    step_.rapid = motion == 0_g;
    step_.arc = motion >= 2_g ? arc_to(end, block) : std::nullopt;
    step_.end = end;
    if (!step_.rapid && step_.setting.feed_mm_min == 0) warn("a feed move comes before any F word");
    writer_.add(step_);
}

std::optional<Arc> Interpreter::arc_to(const Vec3& end, const Block& block) {
    used_ |= letters_in("IJKRP");
    const ArcEnds ends{step_.end, end, (motion_ == 2_g ? -1 : 1) * Vec3::Unit(normal_axis_),
                       mm_per_unit_ == 1 ? 0.03 : 0.003 * mm_per_inch};
    Vec3 centre = step_.end;
    bool centred = false;
    for (int axis = 0; axis < 3; ++axis) {
        const char letter = "IJK"[axis];
        if (!block.has(letter) || axis == normal_axis_) continue;
        centre[axis] = block[letter] * mm_per_unit_ + (absolute_centres_ ? 0 : centre[axis]);
        centred = true;
    }
    if (!centred && !block.has('R'))
        throw Fault("the arc has no centre in its plane; give one, or R");
    std::optional<Arc> arc =
        block.has('R') ? arc_of_radius(ends, block['R'] * mm_per_unit_) : arc_about(ends, centre);
    if (arc && block.has('P'))
        arc->angle_rad += (block.whole('P', 1, most_turns) - 1) * full_turn_rad;
    return arc;
}

void Interpreter::refuse_unused(const Block& block) const {
    const Letters unused = block.letters() & ~used_;
    if (unused == 0) return;
    throw Fault(
        "nothing on this line uses its {} word; add the code that it belongs to, or remove it",
        static_cast<char>('A' + std::countr_zero(unused)));
}

void Interpreter::warn(const std::string& message) {
    warnings_.warn({writer_.path().programs[step_.setting.program], step_.line}, message);
}

void Interpreter::finish() {
    Toolpath& path = writer_.path();
    if (path.moves.size() == first_move_) return;
    std::size_t placed = first_move_;
    for (int axis = 0; axis < 3; ++axis) {
        placed = std::max(placed, given_by_[axis].value_or(first_move_));
        if (given_by_[axis]) continue;
        warnings_.warn({path.programs[step_.setting.program]},
                       fmt::format("{} is never given, and is taken to start at 0", "XYZ"[axis]));
    }
    for (std::size_t move = first_move_; move <= placed; ++move) path.moves[move].placing = true;
}

}  // namespace millfield::gcode
