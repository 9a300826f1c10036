#include "nc/control/tool_names.hpp"

#include "core/support/text.hpp"

namespace millfield {
namespace {

struct Token {
    std::string word;  ///< empty for a number
    double value = 0;
    bool is_fraction = false;
    bool has_point = false;
};

using Tokens = std::vector<Token>;

std::string_view take_while(std::string_view& text, bool (*belongs)(char)) {
    const std::string_view head(text.begin(), std::ranges::find_if_not(text, belongs));
    text.remove_prefix(head.size());
    return head;
}

Token take_number(std::string_view& text) {
    const auto in_number = [](char c) { return is_digit(c) || c == '.'; };
    const std::string_view digits = take_while(text, in_number);
    Token token{
        {}, parse_number(digits).value_or(0), false, digits.find('.') != std::string_view::npos};
    if (text.size() > 1 && text[0] == '/' && is_digit(text[1])) {
        text.remove_prefix(1);
        token.value /= std::max(parse_number(take_while(text, in_number)).value_or(1), 1.0);
        token.is_fraction = true;
    }
    return token;
}

/// The 1-1/4 of an inch size becomes one number.
void add_number(std::string_view& text, Tokens& tokens) {
    Token number = take_number(text);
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

/// Words, numbers and inch marks.
Tokens tokens_of(std::string_view text) {
    Tokens tokens;
    while (!text.empty()) {
        if (is_digit(text[0]) || (text.size() > 1 && text[0] == '.' && is_digit(text[1]))) {
            add_number(text, tokens);
        } else if (is_letter(text[0])) {
            tokens.push_back({upper(take_while(text, is_letter))});
        } else {
            if (text[0] == '"' || text[0] == '#') tokens.push_back({text[0] == '"' ? "IN" : "NO"});
            text.remove_prefix(1);
        }
    }
    return tokens;
}

bool is_one_of(const Tokens& tokens, std::size_t i, std::initializer_list<std::string_view> words) {
    return i < tokens.size() && std::ranges::count(words, tokens[i].word) > 0;
}

struct Kind {
    std::string_view word;
    ToolShape shape;
    double tip_angle_deg;
    /// It means a tool even in a comment that may be about anything.
    bool sure;
};

// clang-format off
/// The first that fits wins. A word with a space on both sides must stand alone.
constexpr std::array<Kind, 24> kinds = {{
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

const Kind* kind_in(const Tokens& tokens) {
    std::string words = " ";
    for (const Token& token : tokens) words += token.word + " ";
    const auto* found = std::ranges::find_if(
        kinds, [&](const Kind& kind) { return words.find(kind.word) != std::string::npos; });
    return found != kinds.end() ? found : nullptr;
}

struct Diameter {
    double value;
    std::optional<Units> units;
    /// It is written as only a size would be.
    bool sure;
};

std::optional<Diameter> diameter_at(const Tokens& tokens, std::size_t i) {
    const Token& token = tokens[i];
    if (is_one_of(tokens, i - 1, {"LET", "LTR", "LETTER"}) && token.word.size() == 1) {
        return Diameter{letter_drills[token.word[0] - 'A'] / 1000.0, Units::inch, true};
    }
    if (!token.word.empty() || token.value <= 0 ||
        is_one_of(tokens, i - 1, {"NO", "T", "H", "R", "CR"}) ||
        is_one_of(tokens, i + 1,
                  {"FL", "FLT", "FLUTE", "FLUTES", "F", "DEG", "DEGREE", "DEGREES", "D", "LOC"})) {
        return std::nullopt;
    }
    if (is_one_of(tokens, i + 1, {"MM"}) || is_one_of(tokens, i - 1, {"M"}))
        return Diameter{token.value, Units::mm, true};
    if (is_one_of(tokens, i + 1, {"IN", "INCH"}) || token.is_fraction)
        return Diameter{token.value, Units::inch, true};
    return Diameter{token.value, std::nullopt, token.has_point && i == 0};
}

std::optional<Diameter> diameter_in(const Tokens& tokens) {
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (const std::optional<Diameter> diameter = diameter_at(tokens, i)) return diameter;
    }
    return std::nullopt;
}

void give_shape(Tool& tool, const Kind& kind, const Tokens& tokens) {
    tool.shape = kind.shape;
    tool.tip_angle_deg = kind.tip_angle_deg;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        if (!tokens[i].word.empty()) continue;
        const bool is_angle = is_one_of(tokens, i + 1, {"DEG", "DEGREE", "DEGREES"});
        const bool is_corner =
            is_one_of(tokens, i - 1, {"R", "CR"}) || is_one_of(tokens, i + 1, {"RAD", "CR"});
        if (is_angle && kind.shape == ToolShape::cone) tool.tip_angle_deg = tokens[i].value;
        if (is_corner && kind.shape == ToolShape::flat) round_corner(tool, tokens[i].value);
    }
}

std::optional<ToolGuess> tool_in(std::string_view words, bool must_be_sure) {
    const Tokens tokens = tokens_of(words);
    const Kind* kind = kind_in(tokens);
    const std::optional<Diameter> diameter = diameter_in(tokens);
    if (kind == nullptr || !diameter) return std::nullopt;
    if (must_be_sure &&
        !(kind->sure && diameter->sure && upper(words).find("HOLE") == std::string::npos))
        return std::nullopt;
    ToolGuess guess{{}, diameter->units};
    guess.tool.diameter = diameter->value;
    give_shape(guess.tool, *kind, tokens);
    return guess;
}

}  // namespace

void set_shape_from_name(Tool& tool, std::string_view words) {
    const Tokens tokens = tokens_of(words);
    const Kind* kind = kind_in(tokens);
    if (kind != nullptr) give_shape(tool, *kind, tokens);
}

std::optional<ToolGuess> tool_described(std::string_view words) {
    return tool_in(words, false);
}

std::optional<ToolGuess> tool_mentioned(std::string_view words) {
    return tool_in(words, true);
}

}  // namespace millfield
