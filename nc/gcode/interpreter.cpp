#include "nc/gcode/interpreter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <stdexcept>

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

/// These are stops, coolant, overrides, and the codes of program flow, which the runner acts on.
bool moves_nothing(double m_code) {
    return is_one_of(m_code, {0, 1, 2, 7, 8, 9, 30, 48, 49, 50, 51, 52, 53, 60, 97, 98, 99, 198});
}

/// Passes over the words that belong to a code of ModalGroup::no_effect.
void accept_ignored_words(Block& block, GCode code) {
    if (code == 5_g || code == 5.1_g) {
        // These are Fanuc's look-ahead, unless I or J makes them LinuxCNC's splines.
        if (block.has_any(letters_in("IJ")))
            throw ParseError("splines are not understood; post them as lines and arcs");
        if (code == 5.1_g && block.take_or('Q', 0) > 1) block.accept(axis_letters);
        block.accept(letters_in("PQR"));
    }
    if (is_one_of(code, {28.1_g, 30.1_g, 50.1_g})) block.accept(axis_letters);
    if (is_one_of(code, {8_g, 64_g, 103_g, 187_g})) block.accept(letters_in("EPQ"));
}

void require_all_words_read(Block& block) {
    // An M code of the machine's builder may own any of these, and H is a length offset.
    if (block.has('M')) block.accept(letters_in("EPQLR"));
    block.accept(letter_bit('H'));
    if (block.unread() == 0) return;
    throw ParseError(
        "nothing on this line uses its {} word; add the code that it belongs to, or remove it",
        static_cast<char>('@' + std::countr_zero(block.unread())));
}

}  // namespace

Interpreter::Interpreter(const SourceText& main_program, const ReadContext& context)
    : controller_(context, "F word"),
      position_(controller_),
      frames_(position_),
      modes_{.units = controller_.units(), .implied_point = context.job.implied_point},
      frame_codes_(main_program, modes_, position_, frames_),
      tool_codes_(modes_, position_),
      cycle_codes_(modes_, position_),
      comments_(controller_.crib(), context.writer.path().stock) {}

void Interpreter::read_comment(std::string_view comment) {
    comments_.read(comment, controller_.location());
}

void Interpreter::execute(Block& block) {
    const bool sets_modes = block.sets_modes();
    if (sets_modes) {
        modes_.update(block);
        if (block.code(ModalGroup::units)) controller_.set_units(modes_.units);
    }
    if (sets_modes || block.has_any(letters_in("FST"))) tool_codes_.update(block);
    if (block.has('M')) run_m_codes(block);
    if (sets_modes) {
        if (const auto code = block.overruled())
            controller_.warn(name_of(*code) + " is overruled by a later code on its line");
        frame_codes_.update(block);
        if (const auto code = block.code(ModalGroup::no_effect)) accept_ignored_words(block, *code);
    }
    if (block.has('D') || block.code(ModalGroup::compensation))
        tool_codes_.update_compensation(block);
    if (const auto code = block.code(ModalGroup::motion)) motion_ = code;
    if (sets_modes || cycle_codes_.is_active()) cycle_codes_.update(block);
    if (const auto code = block.code(ModalGroup::one_shot)) {
        run_one_shot(block, *code);
    } else {
        move(block);
    }
    require_all_words_read(block);
}

void Interpreter::run_m_codes(Block& block) {
    for (const double code : block.m_codes()) {
        if (code == 428 || code == 429) {
            frame_codes_.switch_kinematics(code == 428);
        } else if (!tool_codes_.run_m_code(code, block) && !moves_nothing(code)) {
            controller_.warn(fmt::format("M{:g} is unknown, and is taken to move nothing", code));
        }
    }
}

void Interpreter::run_one_shot(Block& block, GCode code) {
    prepare_moves(false);
    switch (code) {
        case 4_g: return dwell(block);
        case 10_g: return set_data(block);
        case 28_g:
        case 30_g: return go_home(block);
        case 33.1_g: return tap(block);
        case 53.1_g: block.accept(letter_bit('P')); return position_.align_tool_with_frame();
        case 52_g:
        case 92_g:
        case 92.1_g:
        case 92.2_g:
        case 92.3_g: return frame_codes_.shift(block, code);
        default: throw std::logic_error(name_of(code) + " has no case in run_one_shot");
    }
}

/// G4. Fanuc gives the seconds as X or U. Beside a P word, X is a move that follows the dwell.
void Interpreter::dwell(Block& block) {
    const double seconds =
        block.has('P') ? take_dwell_s(block) : block.take_or(block.has('U') ? 'U' : 'X', 0);
    controller_.dwell(std::min(std::abs(seconds), max_dwell_s));
    move(block);
}

/// G10, whose L word says which table it writes to. L10 and L11 are lengths, which move nothing.
void Interpreter::set_data(Block& block) {
    const int l_word = block.has('L') ? block.take_whole('L', 0, 9999) : 0;
    if (is_one_of(l_word, {2, 20})) return frame_codes_.set_work_offset(block, l_word);
    if (is_one_of(l_word, {1, 12, 13})) return tool_codes_.set_radius_offset(block, l_word);
    if (!is_one_of(l_word, {10, 11}))
        throw ParseError(
            "G10 is understood with L1, L2, L10 to L13 and L20; remove this one if it moves "
            "nothing");
    block.accept(letters_in("PRQIJ") | axis_letters);
}

/// G28 and G30. The words name the axes that go home, and a point on the way there.
void Interpreter::go_home(Block& block) {
    block.accept(letter_bit('P'));
    MoveTarget home = modes_.take_axes(block, position_.here());
    if (controller_.context().job.machine.zero && block.has_any(axis_letters))
        position_.rapid(modes_.take_target(block, position_.here()));
    if (!block.has_any(axis_letters)) home.absolute = all_axes;
    home.axes = zero_axes();
    position_.go_to_machine_position(home);
}

/// G33.1, LinuxCNC's rigid tapping, which feeds to the target and back.
void Interpreter::tap(Block& block) {
    if (!block.has('K')) throw ParseError("G33.1 needs the pitch as a K word; add it");
    block.accept(letter_bit('I'));
    controller_.prepare_tapping(modes_.take_length(block, 'K'));
    const MoveTarget start{position_.here()};
    position_.feed(modes_.take_target(block, position_.here()));
    position_.feed(start);
}

/// Runs the block's axis words, if any are left, under G53, the cycle or the motion in force.
void Interpreter::move(Block& block) {
    // A full circle needs no word but its centre.
    const bool is_arc = is_arc_code(motion_) && !cycle_codes_.is_active();
    const bool moves = block.has_unread(axis_letters | (is_arc ? letters_in("IJK") : 0));
    if (block.code(ModalGroup::machine_position)) {
        if (!moves) return controller_.warn("G53 has no axis word, and does nothing");
        prepare_moves(false);
        return position_.go_to_machine_position(modes_.take_axes(block, position_.here()));
    }
    if (moves) controller_.require_units();
    if (cycle_codes_.is_active() &&
        (moves || block.code(ModalGroup::cycle) || block.has_unread(letters_in("RQKL")))) {
        prepare_moves(true);
        return cycle_codes_.run(block);
    }
    if (!moves) return;
    if (!motion_) {
        controller_.warn("the program moves before any G0 or G1, so G0 is assumed");
        motion_ = 0_g;
    }
    const GCode motion = *motion_;
    const MoveTarget target = modes_.take_target(block, position_.here());
    prepare_moves(motion != 0_g);
    if (motion == 0_g) return position_.rapid(target);
    if (motion == 1_g) return position_.feed(target);
    MILLFIELD_ASSERT(is_arc_code(motion));
    position_.feed(target, modes_.take_arc(block, motion == 2_g, position_.here().position,
                                           target.axes.position));
}

ModalState Interpreter::state() const {
    return {modes_,
            position_.here(),
            tool_codes_.feed_number(),
            motion_.value_or(0_g),
            tool_codes_.is_compensating(),
            cycle_codes_.is_active()};
}

void Interpreter::finish() {
    position_.finish();
    comments_.finish(modes_.units, controller_.context().writer.part_from_work());
}

}  // namespace millfield::gcode
