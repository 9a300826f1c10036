#include "nc/gcode/interpreter.hpp"

#include <bit>

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

constexpr Letters axis_letters = letters_in("XYZABC@^");

/// Stops, coolant, overrides and the codes of program flow, which is not run here.
bool moves_nothing(double m_code) {
    static constexpr std::array codes = {0,  1,  2,  7,  8,  9,  30, 48, 49,
                                         50, 51, 52, 53, 60, 97, 98, 99, 198};
    return std::ranges::count(codes, m_code) > 0;
}

bool uses_extended_offsets(std::string_view text) {
    while (!text.empty()) {
        const std::string code = strip_line(take_until(text, '\n')).code;
        for (const char* word : {"G54.1", "G54P", "G154"}) {
            if (code.find(word) != std::string::npos) return true;
        }
    }
    return false;
}

}  // namespace

Interpreter::Interpreter(const ReadContext& reading, std::string_view text)
    : reading_(reading),
      text_(text),
      modes_{.units = reading.job.units.value_or(Units::mm),
             .implied_point = reading.job.implied_point,
             .polar = {}},
      carriage_(reading),
      frames_(modes_, carriage_),
      tooling_(reading, modes_, carriage_),
      cycles_(reading, modes_, carriage_),
      header_(tooling_.crib(), reading.writer.path().stock),
      units_settled_(reading.job.units.has_value()) {}

void Interpreter::read_comment(std::string_view comment) {
    header_.read(comment, reading_.writer.location_of(carriage_.step()));
}

void Interpreter::execute(Block& block) {
    const bool plain = block.sets_no_mode();
    if (!plain) modes_.update(block);
    if (!plain || block.has_any(letters_in("FST"))) tooling_.update(block);
    if (block.has('M')) run_m_codes(block);
    if (!plain) set_modes(block);
    if (block.has('D') || block.code(Group::compensation)) tooling_.compensate(block);
    if (const std::optional<Code> motion = block.code(Group::motion)) motion_ = motion;
    if (!plain || cycles_.is_on()) cycles_.update(block);
    if (const std::optional<Code> code = block.code(Group::one_shot)) {
        run_one_shot(block, *code);
    } else {
        move(block);
    }
    if (block.has('M')) block.accept(letters_in("EPQLR"));
    block.accept(letter_bit('H'));
    if (block.unread() == 0) return;
    throw ParseError(
        "nothing on this line uses its {} word; add the code that it belongs to, or remove it",
        static_cast<char>('@' + std::countr_zero(block.unread())));
}

void Interpreter::set_modes(Block& block) {
    if (const std::optional<Code> code = block.overruled())
        warn(name_of(*code) + " is overruled by a later code on its line");
    units_settled_ = units_settled_ || block.code(Group::units);
    const std::optional<Code> length = block.code(Group::length_offset);
    // The program gives the tip, so a length offset moves nothing.
    if (length == 43.1_g || length == 43.2_g) block.accept(axis_letters);
    if (length && !switched_kinematics_ && length != 43.4_g && length != 234_g)
        frames_.set_tip_control(false);
    frames_.update(block);
    const std::optional<Code> idle = block.code(Group::no_effect);
    if (!idle) return;
    if ((idle == 5_g || idle == 5.1_g) && block.has_any(letters_in("IJ")))
        throw ParseError("splines are not understood; post them as lines and arcs");
    const bool names_axes = idle == 5.1_g && block.take_or('Q', 0) > 1;
    if (names_axes || idle == 50.1_g || idle == 28.1_g || idle == 30.1_g)
        block.accept(axis_letters);
    if (idle == 5_g || idle == 5.1_g) block.accept(letters_in("PQR"));
    if (idle == 8_g || idle == 64_g || idle == 103_g || idle == 187_g)
        block.accept(letters_in("EPQ"));
}

void Interpreter::run_m_codes(Block& block) {
    for (const double code : block.m_codes()) {
        if (code == 428 || code == 429) {
            switched_kinematics_ = code == 428;
            frames_.set_tip_control(switched_kinematics_);
        } else if (!tooling_.run_m(code, block) && !moves_nothing(code)) {
            warn(fmt::format("M{:g} is unknown, and is taken to move nothing", code));
        }
    }
}

void Interpreter::run_one_shot(Block& block, Code code) {
    tooling_.prepare(false);
    switch (code) {
        case 4_g: return dwell(block);
        case 10_g: return set_data(block);
        case 28_g:
        case 30_g: return go_home(block);
        case 33.1_g: return tap(block);
        case 53.1_g: block.accept(letter_bit('P')); return carriage_.square_up();
        default: return frames_.shift(block, code);
    }
}

/// Fanuc gives seconds as X or U. Beside a P word, X is a move that follows the dwell.
void Interpreter::dwell(Block& block) {
    const double seconds =
        block.has('P') ? take_dwell_s(block) : block.take_or(block.has('U') ? 'U' : 'X', 0);
    reading_.writer.path().dwell_s += std::min(std::abs(seconds), 1e9);
    move(block);
}

void Interpreter::set_data(Block& block) {
    const int kind = block.has('L') ? block.take_whole('L', 0, 9999) : 0;
    if (kind == 20 && !has_extended_offsets_) has_extended_offsets_ = uses_extended_offsets(text_);
    if (kind == 2 || kind == 20)
        return frames_.set_offset(block, kind, kind == 20 && has_extended_offsets_ == true);
    if (kind == 1 || kind == 12 || kind == 13) return tooling_.set_radius(block, kind);
    if (kind != 10 && kind != 11)
        throw ParseError(
            "G10 is understood with L1, L2, L10 to L13 and L20; remove this one if it moves "
            "nothing");
    block.accept(letters_in("PRQIJ") | axis_letters);
}

/// The words name the axes that go home, and a point on the way there.
void Interpreter::go_home(Block& block) {
    block.accept(letter_bit('P'));
    Target home = modes_.take_axes(block, carriage_.here());
    if (reading_.job.machine.zero && block.has_any(axis_letters))
        carriage_.rapid(modes_.take_target(block, carriage_.here()));
    if (!block.has_any(axis_letters)) home.absolute = all_axes;
    home.axes = {Vec3::Zero(), Vec3::Zero()};
    carriage_.go_to_machine(home);
}

void Interpreter::tap(Block& block) {
    if (!block.has('K')) throw ParseError("G33.1 needs the pitch as a K word; add it");
    block.accept(letter_bit('I'));
    tooling_.feed_by_pitch(modes_.take_length(block, 'K'));
    const Target start{carriage_.here()};
    carriage_.feed(modes_.take_target(block, carriage_.here()));
    carriage_.feed(start);
}

void Interpreter::settle_units() {
    units_settled_ = true;
    reading_.assume_millimetres(carriage_.step());
}

void Interpreter::move(Block& block) {
    const bool curves = motion_ >= 2_g && !cycles_.is_on();
    const bool moves = (block.unread() & (axis_letters | (curves ? letters_in("IJK") : 0))) != 0;
    if (block.code(Group::machine_position)) {
        if (!moves) return warn("G53 has no axis word, and does nothing");
        tooling_.prepare(false);
        return carriage_.go_to_machine(modes_.take_axes(block, carriage_.here()));
    }
    if (moves && !units_settled_) settle_units();
    if (cycles_.is_on() &&
        (moves || block.code(Group::cycle) || (block.unread() & letters_in("RQKL")) != 0)) {
        tooling_.prepare(true);
        return cycles_.run(block);
    }
    if (!moves) return;
    if (!motion_) warn("the program moves before any G0 or G1, so G0 is assumed");
    const Code motion = *(motion_ = motion_.value_or(0_g));
    const Target target = modes_.take_target(block, carriage_.here());
    tooling_.prepare(motion != 0_g);
    if (motion == 0_g) return carriage_.rapid(target);
    if (motion == 1_g) return carriage_.feed(target);
    carriage_.feed(target, modes_.take_arc(block, motion == 2_g, carriage_.here().position,
                                           target.axes.position));
}

Stance Interpreter::stance() const {
    return {modes_,
            carriage_.here(),
            tooling_.feed_number(),
            motion_.value_or(0_g),
            tooling_.compensates(),
            cycles_.is_on()};
}

void Interpreter::finish() {
    carriage_.finish();
    header_.finish(modes_.units, reading_.writer.part_from_work());
}

}  // namespace millfield::gcode
