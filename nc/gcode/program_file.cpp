#include "nc/gcode/program_file.hpp"

#include <utility>

#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

// clang-format off
/// A word comes before any that it starts with.
constexpr std::array<std::pair<std::string_view, Keyword>, 15> keywords = {{
    {"SUB", Keyword::sub}, {"ENDSUB", Keyword::endsub}, {"CALL", Keyword::call},
    {"RETURN", Keyword::return_}, {"IF", Keyword::if_}, {"ELSEIF", Keyword::elseif},
    {"ELSE", Keyword::else_}, {"ENDIF", Keyword::endif}, {"DO", Keyword::do_},
    {"WHILE", Keyword::while_}, {"ENDWHILE", Keyword::endwhile}, {"REPEAT", Keyword::repeat},
    {"ENDREPEAT", Keyword::endrepeat}, {"BREAK", Keyword::break_}, {"CONTINUE", Keyword::continue_},
}};
// clang-format on

std::string_view take_digits(std::string_view& code) {
    const std::string_view digits(code.begin(), std::ranges::find_if_not(code, is_digit));
    code.remove_prefix(digits.size());
    return digits;
}

std::string without_zeros(std::string_view digits) {
    return std::string(digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1)));
}

std::optional<Statement> o_word_in(std::string_view code) {
    const bool named = code.starts_with('<');
    const std::string_view label = named ? take_until(code, '>').substr(1) : take_digits(code);
    if (label.empty()) return std::nullopt;
    for (const auto& [word, keyword] : keywords) {
        if (code.starts_with(word))
            return Statement{named ? std::string(label) : without_zeros(label), keyword,
                             code.substr(word.size())};
    }
    return std::nullopt;
}

/// Its label cannot be an o-word's, which has no blank.
std::optional<Statement> fanuc_loop_in(std::string_view code) {
    const std::size_t digits = code.find_last_not_of("0123456789") + 1;
    if (digits == code.size()) return std::nullopt;
    const std::string label = "DO " + without_zeros(code.substr(digits));
    code = code.substr(0, digits);
    if (code == "END") return Statement{label, Keyword::endwhile, {}};
    if (code == "DO") return Statement{label, Keyword::while_, "1"};
    if (!code.ends_with("]DO") || !(code.starts_with("WHILE[") || code.starts_with("WH[")))
        return std::nullopt;
    code.remove_suffix(2);
    return Statement{label, Keyword::while_, code.substr(code.find('['))};
}

}  // namespace

std::string_view without_prefix(std::string_view code) {
    for (const char prefix : {'/', 'N', '/'}) {
        if (!code.starts_with(prefix) || (prefix == 'N' && (code.size() < 2 || !is_digit(code[1]))))
            continue;
        code.remove_prefix(1);
        take_digits(code);
    }
    return code;
}

std::optional<Statement> statement_in(std::string_view code) {
    if (code.starts_with('O')) return o_word_in(code.substr(1));
    const bool may_loop =
        code.starts_with("WH") || code.starts_with("END") || code.starts_with("DO");
    return may_loop ? fanuc_loop_in(code) : std::nullopt;
}

const StrippedLine& Source::stripped(std::uint32_t line) {
    if (line > farthest_) {
        farthest_ = line;
        return latest_ = strip_line(tape_.line(line).text);
    }
    const auto [entry, fresh] = kept_.try_emplace(line);
    if (fresh) entry->second = strip_line(tape_.line(line).text);
    return entry->second;
}

void Source::index_line(std::uint32_t line, std::string_view code) {
    if (const std::optional<Statement> statement = statement_in(without_prefix(code))) {
        statements_[statement->label].push_back({line, statement->keyword});
        if (code.starts_with('O')) return;
    }
    if (code.starts_with('/')) code.remove_prefix(1);
    if (code.empty() || (code[0] != 'N' && code[0] != 'O' && code[0] != ':')) return;
    const char letter = code[0] == 'N' ? 'N' : 'O';
    code.remove_prefix(1);
    if (const std::optional<double> value = parse_number(take_digits(code)))
        numbers_[{letter, *value}].push_back(line);
}

void Source::index() {
    if (std::exchange(indexed_, true)) return;
    for (std::uint32_t number_of_line = 1; number_of_line <= tape_.line_count(); ++number_of_line) {
        const Line line = tape_.line(number_of_line);
        if (!line.plain) {
            index_line(number_of_line, strip_line(line.text).code);
        } else if (!line.words.empty() &&
                   (line.words[0].letter == 'N' || line.words[0].letter == 'O')) {
            numbers_[{line.words[0].letter, line.words[0].value}].push_back(number_of_line);
        }
    }
}

std::optional<Source::Mark> Source::next(const std::string& label, std::uint32_t line,
                                         std::initializer_list<Keyword> wanted) {
    index();
    const std::vector<Mark>& marks = statements_[label];
    const auto found = std::find_if(
        std::ranges::upper_bound(marks, line, {}, &Mark::line), marks.end(),
        [&](const Mark& mark) { return std::ranges::count(wanted, mark.keyword) > 0; });
    return found != marks.end() ? std::optional(*found) : std::nullopt;
}

std::optional<Source::Mark> Source::previous(const std::string& label, std::uint32_t line,
                                             std::initializer_list<Keyword> wanted) {
    index();
    const std::vector<Mark>& marks = statements_[label];
    const auto found = std::find_if(
        std::make_reverse_iterator(std::ranges::lower_bound(marks, line, {}, &Mark::line)),
        marks.rend(),
        [&](const Mark& mark) { return std::ranges::count(wanted, mark.keyword) > 0; });
    return found != marks.rend() ? std::optional(*found) : std::nullopt;
}

std::optional<std::uint32_t> Source::numbered(char letter, double value, std::uint32_t from) {
    index();
    const auto found = numbers_.find({letter, value});
    if (found == numbers_.end()) return std::nullopt;
    const std::vector<std::uint32_t>& lines = found->second;
    const auto after = std::ranges::upper_bound(lines, from);
    if (after == lines.end()) return lines.back();
    if (after == lines.begin() || letter == 'O') return *after;
    // Each program of a file has its own sequence numbers.
    const auto starts_between = [&](const auto& entry) {
        return entry.second.front() > from && entry.second.front() < *after;
    };
    return std::any_of(numbers_.lower_bound({'O', 0}), numbers_.end(), starts_between)
               ? *std::prev(after)
               : *after;
}

}  // namespace millfield::gcode
