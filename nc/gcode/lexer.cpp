#include "nc/gcode/lexer.hpp"

#include <algorithm>

#include "core/support/text.hpp"
#include "nc/control/word_address.hpp"

namespace millfield::gcode {
bool lex_plain_line(const char* at, std::vector<Word>& words) {
    while (true) {
        while (*at == ' ' || *at == '\r') ++at;
        if (!is_letter(*at)) return *at == '\n';
        const char letter = upper(*at++);
        while (*at == ' ') ++at;
        const std::optional<Decimal> number = take_short_decimal(at);
        if (!number) return false;
        Word& word = words.emplace_back();
        word.value = number->value;
        word.letter = letter;
        word.has_point = number->has_point;
    }
}

std::optional<std::vector<PlacedWord>> placed_words_in(std::string_view line) {
    std::vector<PlacedWord> words;
    while (!line.empty() && line.front() != ';') {
        const char first = line.front();
        if (const std::size_t skipped =
                first == '(' ? bracket_comment_length(line) : blank_length(line)) {
            line.remove_prefix(skipped);
            continue;
        }
        const char* start = line.data();
        line.remove_prefix(std::min(line.find_first_not_of(" \t", 1), line.size()));
        const std::string_view number = line.substr(0, line.find_first_not_of("+-.0123456789"));
        const std::optional<double> value = parse_number(number);
        if (!value || (!is_letter(first) && first != '@' && first != '^')) return std::nullopt;
        const std::size_t point = number.find('.');
        const bool has_point = point != std::string_view::npos;
        words.push_back({{*value, upper(first), has_point},
                         start,
                         number,
                         has_point ? static_cast<int>(number.size() - point - 1) : 0});
        line.remove_prefix(number.size());
    }
    return words;
}

}  // namespace millfield::gcode
