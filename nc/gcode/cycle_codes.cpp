#include "nc/gcode/cycle_codes.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/parse_error.hpp"

namespace millfield::gcode {
namespace {

/// The limit on a cycle's K or L word.
constexpr int max_cycle_repeats = 9999;

bool is_peck_cycle(GCode code) {
    return code == 73_g || code == 83_g;
}

}  // namespace

void CycleCodes::update(const Block& block) {
    if (const auto code = block.code(ModalGroup::cycle_return)) retracts_to_top_ = code == 99_g;
    // A code of motion cancels the cycle, as G80 does.
    const GCode code =
        block.code(ModalGroup::cycle).value_or(block.code(ModalGroup::motion) ? 80_g : cycle_.code);
    if (code == 80_g) cycle_ = {};
    cycle_.code = code;
}

/// Under G91, R counts from the initial height and the depth from R.
void CycleCodes::take_heights(Block& block) {
    const char depth = "XYZ"[modes_.normal_axis];
    const double here = position_.here().position[modes_.normal_axis];
    if (!cycle_.top) cycle_.initial = position_.known_coordinate(modes_.normal_axis);
    if (block.has('R')) {
        cycle_.top = modes_.take_length(block, 'R') +
                     (modes_.incremental ? cycle_.initial.value_or(here) : 0);
    } else if (!cycle_.top) {
        position_.controller().warn("the cycle has no R word, so it feeds from where the tool is");
        cycle_.top = here;
    }
    if (block.has(depth))
        cycle_.bottom = modes_.take_length(block, depth) + (modes_.incremental ? *cycle_.top : 0);
}

/// Q is each peck, or a boring bar's shift. Haas may instead give the first peck, its reduction and
/// the smallest peck as I, J and K.
void CycleCodes::take_pecks(Block& block) {
    const auto size_of = [&](char letter) {
        return block.has(letter) ? std::abs(modes_.take_length(block, letter)) : 0;
    };
    if (block.has_any(letters_in("IJ"))) {
        cycle_.pecking = {size_of('I'), size_of('J'), size_of('K')};
    } else if (block.has('Q')) {
        cycle_.pecking = {size_of('Q')};
    }
    cycle_.pecking.clears_hole = cycle_.code == 83_g;
    if (cycle_.pecking.first > 0 || cycle_.pecking.reduction > 0 || !block.code(ModalGroup::cycle))
        return;
    if (is_peck_cycle(cycle_.code))
        position_.controller().warn("the cycle has no peck, so it drills in one stroke");
    if (is_one_of(cycle_.code, {76_g, 87_g}))
        position_.controller().warn(
            "the boring cycle has no shift; the bar is taken to clear the wall");
}

void CycleCodes::run(Block& block) {
    const bool asks_for_hole = block.has_any(axis_letters | letter_bit('R'));
    if (asks_for_hole) take_heights(block);
    take_pecks(block);
    if (block.has_unread(letter_bit('P'))) cycle_.dwell_s = take_dwell_s(block);
    int repeats = asks_for_hole ? 1 : 0;
    for (const char letter : {'K', 'L'}) {
        if (block.has_unread(letter_bit(letter)))
            repeats = block.take_whole(letter, 0, max_cycle_repeats);
    }
    if (repeats == 0) block.accept(axis_letters);
    for (int hole = 0; hole < repeats; ++hole) {
        if (!cycle_.top || !cycle_.bottom)
            throw ParseError("the cycle has no depth; add a {} word", "XYZ"[modes_.normal_axis]);
        if (*cycle_.bottom > *cycle_.top && cycle_.code != 87_g)
            throw ParseError("the cycle's depth is above its R plane; check both, and G90 or G91");
        make_hole(modes_.take_target(block, position_.here()), *cycle_.top, *cycle_.bottom);
    }
}

void CycleCodes::make_hole(const MoveTarget& hole, double top, double bottom) {
    const int axis = modes_.normal_axis;
    if (cycle_.code == 87_g) {
        const double entry = position_.known_coordinate(axis).value_or(bottom);
        return back_bore_hole(position_, axis, hole, {top, bottom, cycle_.initial.value_or(entry)});
    }
    const DrillingCycle cycle{
        .top = top,
        .bottom = bottom,
        .retract = retracts_to_top_ ? top : std::max(top, cycle_.initial.value_or(top)),
        .pecking = is_peck_cycle(cycle_.code) ? cycle_.pecking : Pecking(),
        .dwell_s = is_one_of(cycle_.code, {81_g, 85_g}) ? 0 : cycle_.dwell_s,
        .feeds_out = is_one_of(cycle_.code, {74_g, 84_g, 84.2_g, 84.3_g, 85_g, 89_g})};
    drill_hole(position_, axis, hole, cycle);
}

}  // namespace millfield::gcode
