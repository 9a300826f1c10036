#include <cmath>

#include "nc/gcode/modes.hpp"
#include "nc/rewrite/redraft.hpp"

namespace millfield {
namespace {

using gcode::SpeltWord;

/// Letters with their numbers, in the order that they are written.
using Numbers = std::vector<std::pair<char, std::string>>;

/// One line's words, and its manner of writing them.
class Wording {
public:
    explicit Wording(std::string_view text)
        : text_(text), words_(gcode::spelling_of(text).value_or(std::vector<SpeltWord>())) {}

    [[nodiscard]] const std::vector<SpeltWord>& words() const { return words_; }

    [[nodiscard]] const SpeltWord* find(char letter) const {
        const auto found = std::ranges::find(words_, letter, &SpeltWord::letter);
        return found != words_.end() ? &*found : nullptr;
    }

    /// Gives the line these numbers. A word that it lacks goes where that is usually written.
    void amend(const Script& script, const Numbers& numbers, std::vector<TextEdit>& splices) const {
        for (const auto& [letter, number] : numbers) {
            if (const SpeltWord* word = find(letter)) {
                if (word->number != number)
                    splices.push_back(script.replacing(word->number, number));
                continue;
            }
            const std::string_view later = usual_order.substr(usual_order.find(letter));
            const auto next = std::ranges::find_if(
                words_, [&](const Word& word) { return later.find(word.letter) != later.npos; });
            const std::string text = spelt(letter, number);
            splices.push_back(next != words_.end()
                                  ? script.inserting(next->start, text + gap())
                                  : script.inserting(end_of_words(), gap() + text));
        }
    }

    /// A line to follow this one, after the line end that parts them.
    [[nodiscard]] std::string line_of(const Numbers& numbers) const {
        std::string line = "\n";
        line += text_.substr(0, text_.find_first_not_of(" \t"));
        for (const auto& entry : numbers)
            line += (&entry == numbers.data() ? "" : gap()) + spelt(entry.first, entry.second);
        // Some posts end each block with a semicolon.
        const std::string_view rest(end_of_words(), text_.data() + text_.size());
        return trimmed(rest) == ";" ? line.append(rest) : line;
    }

private:
    using Word = gcode::Word;
    static constexpr std::string_view usual_order = "XYZIJKRF";

    [[nodiscard]] const char* end_of_words() const {
        return words_.back().number.data() + words_.back().number.size();
    }

    [[nodiscard]] std::string gap() const {
        return words_.size() > 1 && !is_blank(words_.back().start[-1]) ? "" : " ";
    }

    [[nodiscard]] std::string spelt(char letter, const std::string& number) const {
        const bool small = *words_.back().start != words_.back().letter;
        return static_cast<char>(small ? letter - 'A' + 'a' : letter) + number;
    }

    std::string_view text_;
    std::vector<SpeltWord> words_;
};

/// Gives the words of a move's pieces, one after another. It counts in the program's unit.
class Divider {
public:
    Divider(const Wording& wording, const LineUse& use, bool implied_point)
        : wording_(wording), use_(use.gcode), decimals_(least_decimals(use.feed.units)) {
        gcode::Modes modes{use.feed.units,        implied_point,    use_.incremental,
                           use_.absolute_centres, use_.normal_axis, {}};
        const std::vector<gcode::Word> words(wording.words().begin(), wording.words().end());
        gcode::Block block(words);
        const Vec3 end = modes.take_target(block, {use_.start, Vec3::Zero()}).axes.position;
        if (use_.motion > 1) arc_ = modes.take_arc(block, use_.motion == 2, use_.start, end);
        const double unit = mm_per(modes.units);
        if (arc_) arc_->centre /= unit;
        start_ = reached_ = use_.start / unit;
        end_ = end / unit;
        for (const SpeltWord& word : wording.words()) {
            if (std::string_view("XYZIJKR").find(word.letter) != std::string_view::npos)
                decimals_ = std::max(decimals_, word.decimals);
        }
    }

    [[nodiscard]] Numbers next(double until) {
        const Vec3 from = std::exchange(reached_, until == 1 ? end_ : point_at(until));
        Numbers numbers;
        for (int axis = 0; axis < 3; ++axis) {
            const SpeltWord* own = wording_.find("XYZ"[axis]);
            if (own == nullptr && !is_in_arc(axis)) continue;
            const bool stays = start_[axis] == end_[axis] && !is_in_arc(axis);
            const bool as_written = own != nullptr && (stays || (until == 1 && !use_.incremental));
            const double value = reached_[axis] - (use_.incremental ? from[axis] : 0);
            numbers.emplace_back("XYZ"[axis], as_written
                                                  ? std::string(own->number)
                                                  : decimal_text(value, gcode::most_decimals));
        }
        if (arc_) add_centre(*arc_, from, numbers);
        return numbers;
    }

private:
    [[nodiscard]] bool is_in_arc(int axis) const { return arc_ && axis != use_.normal_axis; }

    /// Rounded, so that its increments add up to the whole move's.
    [[nodiscard]] Vec3 point_at(double u) const {
        const Vec3 exact = arc_ ? ArcPath(start_, end_, *arc_).at(u) : start_ + u * (end_ - start_);
        const Vec3 origin = use_.incremental ? start_ : Vec3::Zero();
        const double steps = std::pow(10.0, std::min(decimals_, finest_decimals));
        return origin + Vec3(((exact - origin) * steps).array().round() / steps);
    }

    void add_centre(const Arc& arc, const Vec3& from, Numbers& numbers) const {
        if (use_.by_radius) {
            const double radius = ArcPath(start_, end_, arc).largest_radius();
            return add_number('R', radius, numbers);
        }
        for (int axis = 0; axis < 3; ++axis) {
            if (!is_in_arc(axis)) continue;
            add_number("IJK"[axis], arc.centre[axis] - (use_.absolute_centres ? 0 : from[axis]),
                       numbers);
        }
    }

    /// A number that the line has already keeps its spelling.
    void add_number(char letter, double value, Numbers& numbers) const {
        const std::string text = decimal_text(value, decimals_);
        const SpeltWord* own = wording_.find(letter);
        const bool same =
            own != nullptr && own->has_point && decimal_text(own->value, decimals_) == text;
        numbers.emplace_back(letter, same ? std::string(own->number) : text);
    }

    static constexpr int finest_decimals = 6;

    const Wording& wording_;
    const LineUse::Gcode& use_;
    int decimals_;
    std::optional<Arc> arc_;
    Vec3 start_;
    Vec3 end_;
    Vec3 reached_;
};

/// New lines repeat G1, G2 or G3 if the old one has it.
Numbers motion_word_in(const Wording& wording, const LineUse& use) {
    for (const SpeltWord& word : wording.words()) {
        if (word.letter == 'G' && word.value == use.gcode.motion)
            return {{'G', std::string(word.number)}};
    }
    return {};
}

}  // namespace

void redraft_gcode(const Script& script, const LineUse& use, const Redraft& redraft,
                   bool implied_point, std::vector<TextEdit>& splices) {
    const std::string_view text = script.line(redraft.line);
    const Wording wording(text);
    std::optional<Divider> divider;
    if (redraft.pieces.size() > 1) divider.emplace(wording, use, implied_point);
    std::string added;
    for (const Redraft::Piece& piece : redraft.pieces) {
        Numbers numbers = divider ? divider->next(piece.until) : Numbers();
        if (piece.feed) numbers.emplace_back('F', feed_text(*piece.feed));
        if (&piece == redraft.pieces.data()) {
            wording.amend(script, numbers, splices);
        } else {
            const Numbers motion = motion_word_in(wording, use);
            numbers.insert(numbers.begin(), motion.begin(), motion.end());
            added += wording.line_of(numbers);
        }
    }
    if (redraft.restored) added += wording.line_of({{'F', feed_text(*redraft.restored)}});
    if (!added.empty()) splices.push_back(script.inserting(text.data() + text.size(), added));
}

}  // namespace millfield
