#include "nc/gcode/transcript_recorder.hpp"

namespace millfield::gcode {
namespace {

bool is_listed(double value, std::initializer_list<double> codes) {
    return std::ranges::count(codes, value) > 0;
}

/// These mean the same for all pieces of a move, and leave every position what it was.
bool is_plain_g(double code) {
    return is_listed(code, {0, 1, 2, 3, 17, 18, 19, 40, 64, 80, 90, 90.1, 91, 91.1, 93, 94, 95});
}

Letters letters_of(std::span<const SpeltWord> words) {
    Letters letters = 0;
    for (const SpeltWord& word : words) letters |= letter_bit(word.letter);
    return letters;
}

AxisSet axes_among(Letters letters) {
    return letters / letter_bit('X') & all_axes;
}

AxisSet plane_of(const Modes& modes) {
    return all_axes & ~(1U << static_cast<unsigned>(modes.normal_axis));
}

KeepReason hold_of_unspelt(std::string_view text) {
    const std::string code = strip_line(text).code;
    if (code.find_first_of("#[") != std::string::npos) return KeepReason::macro;
    return code.find('/') != std::string::npos ? KeepReason::skippable : KeepReason::spelling;
}

}  // namespace

Scribe::Scribe(Transcript& transcript, std::uint32_t line_count) : transcript_(transcript) {
    transcript.lines.resize(std::size_t{line_count} + 1);
}

void Scribe::note(std::uint32_t line, std::string_view text, bool called, const Stance& before,
                  const Stance& after) {
    LineUse& use = transcript_.lines[line];
    off_contour_ = off_contour_ || before.compensates || after.compensates;
    const std::optional<std::vector<SpeltWord>> words = spelling_of(text);
    if (words) note_words(*words, before, after, use);
    if (!words) use.hold = hold_of_unspelt(text);
    if (use.has_run) use.hold = KeepReason::loop;
    if (called) use.hold = KeepReason::subprogram;
    use.is_barrier = use.is_barrier || !words || use.has_run || called;
    use.has_run = true;
    use.feed = after.feed;
    if (use.is_barrier || after.in_cycle || after.modes.polar) stated_ = 0;
}

void Scribe::note_words(std::span<const SpeltWord> words, const Stance& before, const Stance& after,
                        LineUse& use) {
    const Letters letters = letters_of(words);
    use.sets_feed = (letters & letter_bit('F')) != 0;
    use.can_split = can_split(words, before, after);
    use.gcode = {before.here.position,
                 static_cast<std::uint8_t>(after.motion / 1_g),
                 static_cast<std::uint8_t>(after.modes.normal_axis),
                 after.modes.incremental,
                 after.modes.absolute_centres,
                 (letters & letter_bit('R')) != 0};
    if (off_contour_) use.hold = KeepReason::compensation;
    if (after.in_cycle) use.hold = KeepReason::cycle;
    if (!after.compensates && (axes_among(letters) & plane_of(after.modes)) != 0)
        off_contour_ = false;

    if ((letters & letters_in("@^")) != 0 || before.modes.units != after.modes.units) stated_ = 0;
    const AxisSet given = after.modes.incremental ? 0 : axes_among(letters);
    for (const SpeltWord& word : words) note_code(word, after, use);
    // With these, axis words are no place in the program's frame.
    const bool has_other_axes = std::ranges::any_of(words, [](const Word& word) {
        return word.letter == 'G' &&
               is_listed(word.value, {4, 5.1, 10, 28, 28.1, 30, 30.1, 33.1, 43.1, 43.2, 50.1, 52,
                                      53, 68, 68.2, 92.1});
    });
    if (!has_other_axes) stated_ |= given;
    if (path_mode_ == 63_g) use.hold = KeepReason::tapping;
}

void Scribe::note_code(const Word& word, const Stance& after, LineUse& use) {
    const double code = word.value;
    if (word.letter == 'M') {
        use.ends_program = use.ends_program || is_listed(code, {2, 30});
        if (is_listed(code, {6, 60, 428, 429})) stated_ = 0;
        if (!is_listed(code, {97, 98, 99, 198})) return;
        use.hold = KeepReason::subprogram;
        use.is_barrier = true;
    } else if (word.letter == 'G') {
        if (is_listed(code, {61, 61.1, 62, 63, 64})) path_mode_ = static_cast<Code>(code) * 1_g;
        if (is_listed(code, {43, 44, 49}) && after.here.angles_deg.isZero(0)) {
            stated_ &= plane_of(after.modes) & ~axes_among(letter_bit('Z'));
        } else if (!is_plain_g(code) && !is_listed(code, {4, 9, 20, 21, 41, 42})) {
            stated_ = 0;
        }
        if (code == 33.1) use.hold = KeepReason::tapping;
        use.is_barrier = use.is_barrier || code == 65 || (code == 53 && after.motion != 0_g);
    }
}

bool Scribe::can_split(std::span<const SpeltWord> words, const Stance& before,
                       const Stance& after) const {
    const Modes& modes = after.modes;
    const Letters letters = letters_of(words);
    const bool curves = after.motion >= 2_g;
    const Letters centre = letters_in("IJK") & ~letter_bit("IJK"[modes.normal_axis]);
    const Letters of_arc = (letters & letter_bit('R')) != 0 ? letter_bit('R') : centre;
    const AxisSet moving = axes_among(letters) | (curves ? plane_of(modes) : 0);
    const bool is_placed =
        (moving & ~stated_) == 0 || (modes.incremental && !(curves && modes.absolute_centres));
    const auto suits_pieces = [](const SpeltWord& word) {
        return word.decimals <= most_decimals && (word.letter != 'G' || is_plain_g(word.value));
    };
    // Under G61 the tool would stop at each new point, and leave a mark.
    return is_placed && path_mode_ != 61_g && !modes.polar &&
           before.here.angles_deg == after.here.angles_deg &&
           (letters & ~(letters_in("NGXYZABCFS") | (curves ? of_arc : 0))) == 0 &&
           std::ranges::all_of(words, suits_pieces);
}

}  // namespace millfield::gcode
