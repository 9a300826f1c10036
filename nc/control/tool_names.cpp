#include "nc/control/tool_names.hpp"

#include <algorithm>
#include <array>
#include <initializer_list>
#include <string>
#include <vector>

#include "core/support/text.hpp"

namespace millfield {
namespace {

/// A word in capitals, or a number.
struct NameToken {
    std::string word;  ///< empty for a number
    double value = 0;
    bool is_fraction = false;
    bool has_point = false;
};

using NameTokens = std::vector<NameToken>;

std::string_view take_while(std::string_view& text, bool (*belongs)(char)) {
    const std::string_view head(text.begin(), std::ranges::find_if_not(text, belongs));
    text.remove_prefix(head.size());
    return head;
}

NameToken take_number_token(std::string_view& text) {
    const auto in_number = [](char c) { return is_digit(c) || c == '.'; };
    const std::string_view digits = take_while(text, in_number);
    NameToken token{
        {}, parse_number(digits).value_or(0), false, digits.find('.') != std::string_view::npos};
    if (text.size() > 1 && text[0] == '/' && is_digit(text[1])) {
        text.remove_prefix(1);
        token.value /= std::max(parse_number(take_while(text, in_number)).value_or(1), 1.0);
        token.is_fraction = true;
    }
    return token;
}

/// Appends the number that `text` starts with. The 1-1/4 of an inch size becomes one number: its
/// whole part is marked "WHOLE" until the fraction comes.
void add_number_token(std::string_view& text, NameTokens& tokens) {
    NameToken number = take_number_token(text);
    if (number.is_fraction && !tokens.empty() && tokens.back().word == "WHOLE") {
        number.value += tokens.back().value;
        tokens.pop_back();
    }
    const bool leads_fraction =
        text.size() > 2 && text[0] == '-' && is_digit(text[1]) && text[2] == '/';
    if (leads_fraction && !number.is_fraction) number.word = "WHOLE";
    tokens.push_back(number);
    // In UTF-8, and in Latin-1.
    if (text.starts_with("°") || text.starts_with('\xB0')) tokens.push_back({"DEG"});
}

/// Splits a name into words and numbers. The marks °, " and # become the words DEG, IN and NO.
NameTokens tokens_of(std::string_view text) {
    NameTokens tokens;
    while (!text.empty()) {
        if (is_digit(text[0]) || (text.size() > 1 && text[0] == '.' && is_digit(text[1]))) {
            add_number_token(text, tokens);
        } else if (is_letter(text[0])) {
            tokens.push_back({upper(take_while(text, is_letter))});
        } else {
            if (text[0] == '"' || text[0] == '#') tokens.push_back({text[0] == '"' ? "IN" : "NO"});
            text.remove_prefix(1);
        }
    }
    return tokens;
}

/// Whether the token at `i` is one of the words. An index before the first or past the last is
/// none.
bool has_word_at(const NameTokens& tokens, std::size_t i,
                 std::initializer_list<std::string_view> words) {
    return i < tokens.size() && std::ranges::count(words, tokens[i].word) > 0;
}

/// A word that tells a tool's shape.
struct ShapeWord {
    std::string_view word;
    ToolShape shape;
    double tip_angle_deg;
    /// Whether it means a tool even in a comment that may be about anything.
    bool is_certain;
};

// clang-format off
/// The first entry that occurs in a name counts. A space marks where a word must start or end.
constexpr std::array<ShapeWord, 24> shape_words = {{
    {"LOLLIPOP", ToolShape::lollipop, 0, true}, {"BALL", ToolShape::ball, 0, true},
    {" BEM ", ToolShape::ball, 0, true}, {"SPOT", ToolShape::cone, 90, true},
    {"CENTERDRILL", ToolShape::cone, 118, true}, {"CHAMFER MILL", ToolShape::cone, 90, true},
    {"COUNTERSINK", ToolShape::cone, 90, true}, {" V BIT", ToolShape::cone, 90, true},
    {" VBIT", ToolShape::cone, 90, true}, {"DRILL", ToolShape::cone, 118, true},
    {"ENDMILL", ToolShape::flat, 0, true}, {"END MILL", ToolShape::flat, 0, true},
    {" EM ", ToolShape::flat, 0, true}, {" E M ", ToolShape::flat, 0, true},
    {"FACEMILL", ToolShape::flat, 0, true}, {"FACE MILL", ToolShape::flat, 0, true},
    {"REAMER", ToolShape::flat, 0, true}, {" TAP ", ToolShape::flat, 0, true},
    {"CHAMFER", ToolShape::cone, 90, false}, {"ENGRAV", ToolShape::cone, 60, false},
    {"FLAT", ToolShape::flat, 0, false}, {"BULL", ToolShape::flat, 0, false},
    {"MILL", ToolShape::flat, 0, false}, {"BOR", ToolShape::flat, 0, false},
}};

/// The letter drills from A to Z, in thousandths of an inch.
constexpr std::array<int, 26> letter_drills = {
    234, 238, 242, 246, 250, 257, 261, 266, 272, 277, 281, 290, 295,
    302, 316, 323, 332, 339, 348, 358, 368, 377, 386, 397, 404, 413};
// clang-format on

const ShapeWord* shape_word_in(const NameTokens& tokens) {
    std::string words = " ";
    for (const NameToken& token : tokens) words += token.word + " ";
    const auto* found = std::ranges::find_if(shape_words, [&](const ShapeWord& shape_word) {
        return words.find(shape_word.word) != std::string::npos;
    });
    return found != shape_words.end() ? found : nullptr;
}

struct NamedDiameter {
    double value;
    std::optional<Units> units;
    /// Whether it is written as only a size would be.
    bool is_certain;
};

/// The token at `i` as a diameter, unless its neighbours make it a count, an angle or another size.
std::optional<NamedDiameter> diameter_at(const NameTokens& tokens, std::size_t i) {
    const NameToken& token = tokens[i];
    if (has_word_at(tokens, i - 1, {"LET", "LTR", "LETTER"}) && token.word.size() == 1) {
        return NamedDiameter{letter_drills[token.word[0] - 'A'] / 1000.0, Units::inch, true};
    }
    if (!token.word.empty() || token.value <= 0 ||
        has_word_at(tokens, i - 1, {"NO", "T", "H", "R", "CR"}) ||
        has_word_at(
            tokens, i + 1,
            {"FL", "FLT", "FLUTE", "FLUTES", "F", "DEG", "DEGREE", "DEGREES", "D", "LOC"})) {
        return std::nullopt;
    }
    if (has_word_at(tokens, i + 1, {"MM"}) || has_word_at(tokens, i - 1, {"M"}))
        return NamedDiameter{token.value, Units::mm, true};
    if (has_word_at(tokens, i + 1, {"IN", "INCH"}) || token.is_fraction)
        return NamedDiameter{token.value, Units::inch, true};
    return NamedDiameter{token.value, std::nullopt, token.has_point && i == 0};
}

std::optional<NamedDiameter> diameter_in(const NameTokens& tokens) {
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (const std::optional<NamedDiameter> diameter = diameter_at(tokens, i)) return diameter;
    }
    return std::nullopt;
}

void set_shape(Tool& tool, const ShapeWord& shape_word, const NameTokens& tokens) {
    tool.shape = shape_word.shape;
    tool.tip_angle_deg = shape_word.tip_angle_deg;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (!tokens[i].word.empty()) continue;
        const bool is_angle = has_word_at(tokens, i + 1, {"DEG", "DEGREE", "DEGREES"});
        const bool is_corner =
            has_word_at(tokens, i - 1, {"R", "CR"}) || has_word_at(tokens, i + 1, {"RAD", "CR"});
        if (is_angle && shape_word.shape == ToolShape::cone) tool.tip_angle_deg = tokens[i].value;
        if (is_corner && shape_word.shape == ToolShape::flat) round_corner(tool, tokens[i].value);
    }
}

std::optional<ToolGuess> guess_tool(std::string_view words, bool must_be_certain) {
    const NameTokens tokens = tokens_of(words);
    const ShapeWord* shape_word = shape_word_in(tokens);
    const std::optional<NamedDiameter> diameter = diameter_in(tokens);
    if (shape_word == nullptr || !diameter) return std::nullopt;
    if (must_be_certain && !(shape_word->is_certain && diameter->is_certain &&
                             upper(words).find("HOLE") == std::string::npos))
        return std::nullopt;
    ToolGuess guess{{}, diameter->units};
    guess.tool.diameter = diameter->value;
    set_shape(guess.tool, *shape_word, tokens);
    return guess;
}

}  // namespace

void set_shape_from_name(Tool& tool, std::string_view name) {
    const NameTokens tokens = tokens_of(name);
    const ShapeWord* shape_word = shape_word_in(tokens);
    if (shape_word != nullptr) set_shape(tool, *shape_word, tokens);
}

std::optional<ToolGuess> tool_from_name(std::string_view name) {
    return guess_tool(name, false);
}

std::optional<ToolGuess> tool_from_comment(std::string_view comment) {
    return guess_tool(comment, true);
}

}  // namespace millfield
