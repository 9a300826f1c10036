#include "nc/gcode/cycle_codes.hpp"

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

constexpr int most_holes = 9999;

bool is_one_of(Code code, std::initializer_list<Code> codes) {
    return std::ranges::count(codes, code) > 0;
}

}  // namespace

void Cycles::update(const Block& block) {
    if (const auto code = block.code(Group::cycle_return)) returns_to_top_ = code == 99_g;
    const Code code =
        block.code(Group::cycle).value_or(block.code(Group::motion) ? 80_g : cycle_.code);
    if (code == 80_g) cycle_ = {};
    cycle_.code = code;
}

std::optional<double> Cycles::height() const {
    const bool known = (carriage_.known() >> modes_.normal_axis & 1U) != 0;
    return known ? std::optional(carriage_.here().position[modes_.normal_axis]) : std::nullopt;
}

Target Cycles::at_height(double height) const {
    Target target{carriage_.here(), 1U << modes_.normal_axis};
    target.axes.position[modes_.normal_axis] = height;
    return target;
}

void Cycles::take_heights(Block& block) {
    const char depth = "XYZ"[modes_.normal_axis];
    const double here = carriage_.here().position[modes_.normal_axis];
    if (!cycle_.top) cycle_.initial = height();
    if (block.has('R')) {
        cycle_.top = modes_.take_length(block, 'R') +
                     (modes_.incremental ? cycle_.initial.value_or(here) : 0);
    } else if (!cycle_.top) {
        reading_.warn(carriage_.step(),
                      "the cycle has no R word, so it feeds from where the tool is");
        cycle_.top = here;
    }
    if (block.has(depth))
        cycle_.bottom = modes_.take_length(block, depth) + (modes_.incremental ? *cycle_.top : 0);
}

/// Q is each peck, or a boring bar's shift. Haas may give the first peck, its reduction and the
/// least as I, J and K.
void Cycles::take_pecks(Block& block) {
    const auto size_of = [&](char letter) {
        return block.has(letter) ? std::abs(modes_.take_length(block, letter)) : 0;
    };
    if (block.has_any(letters_in("IJ"))) {
        cycle_.pecking = {size_of('I'), size_of('J'), size_of('K')};
    } else if (block.has('Q')) {
        cycle_.pecking = {size_of('Q')};
    }
    cycle_.pecking.clears_hole = cycle_.code == 83_g;
    if (cycle_.pecking.first > 0 || cycle_.pecking.reduction > 0 || !block.code(Group::cycle))
        return;
    if (is_one_of(cycle_.code, {73_g, 83_g}))
        reading_.warn(carriage_.step(), "the cycle has no peck, so it drills in one stroke");
    if (is_one_of(cycle_.code, {76_g, 87_g}))
        reading_.warn(carriage_.step(),
                      "the boring cycle has no shift; the bar is taken to clear the wall");
}

void Cycles::run(Block& block) {
    const bool asked = block.has_any(letters_in("XYZABCR@^"));
    if (asked) take_heights(block);
    take_pecks(block);
    if ((block.unread() & letter_bit('P')) != 0) cycle_.dwell_s = take_dwell_s(block);
    int repeats = asked ? 1 : 0;
    for (const char letter : {'K', 'L'}) {
        if ((block.unread() & letter_bit(letter)) != 0)
            repeats = block.take_whole(letter, 0, most_holes);
    }
    if (repeats == 0) block.accept(letters_in("XYZABC@^"));
    for (int hole = 0; hole < repeats; ++hole) {
        if (!cycle_.top || !cycle_.bottom)
            throw ParseError("the cycle has no depth; add a {} word", "XYZ"[modes_.normal_axis]);
        if (*cycle_.bottom > *cycle_.top && cycle_.code != 87_g) {
            throw ParseError("the cycle's depth is above its R plane; check both, and G90 or G91");
        }
        make_hole(modes_.take_target(block, carriage_.here()), *cycle_.top, *cycle_.bottom);
    }
}

void Cycles::make_hole(Target place, double top, double bottom) {
    const int axis = modes_.normal_axis;
    const bool from_behind = cycle_.code == 87_g;
    const double entry = from_behind ? height().value_or(bottom) : top;
    if (height().value_or(entry) < entry) carriage_.rapid(at_height(entry));
    place.axes.position[axis] = carriage_.here().position[axis];
    place.absolute &= ~(1U << axis);
    carriage_.rapid(place);
    // A back-boring bar passes the hole stopped and shifted, so that only its stroke cuts.
    if (from_behind) {
        carriage_.place(at_height(top));
        carriage_.feed(at_height(bottom));
        return carriage_.place(at_height(cycle_.initial.value_or(entry)));
    }
    if (height() != top) carriage_.rapid(at_height(top));
    bore(top, bottom);
    const double clear = returns_to_top_ ? top : std::max(top, cycle_.initial.value_or(top));
    if (height() != clear) carriage_.rapid(at_height(clear));
}

void Cycles::bore(double top, double bottom) {
    const Pecking pecking = is_one_of(cycle_.code, {73_g, 83_g}) ? cycle_.pecking : Pecking();
    pecking.drill(top, bottom, [&](double height, bool rapid) {
        rapid ? carriage_.rapid(at_height(height)) : carriage_.feed(at_height(height));
    });
    if (!is_one_of(cycle_.code, {81_g, 85_g})) reading_.writer.path().dwell_s += cycle_.dwell_s;
    if (is_one_of(cycle_.code, {74_g, 84_g, 84.2_g, 84.3_g, 85_g, 89_g}))
        carriage_.feed(at_height(top));
}

}  // namespace millfield::gcode
