#include "benchmarks/kit/sheet.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "app/charts/ticks.hpp"

namespace millfield::bench {
namespace {

std::string replaced(std::string_view text, char old, std::string_view fresh) {
    std::string result;
    for (const char& letter : text) result += letter == old ? fresh : std::string_view(&letter, 1);
    return result;
}

std::string markdown_row(const std::vector<Entry>& row) {
    std::string text = "|";
    for (const Entry& entry : row)
        text += fmt::format(" {} |", replaced(replaced(entry.shown, '|', "\\|"), '\n', " "));
    return text + "\n";
}

std::string csv_row(const std::vector<Entry>& row) {
    std::string text;
    for (const Entry& entry : row) {
        const bool is_plain = entry.bare.find_first_of(",\"\n") == std::string::npos;
        text += is_plain ? entry.bare : fmt::format(R"("{}")", replaced(entry.bare, '"', R"("")"));
        text += &entry == &row.back() ? '\n' : ',';
    }
    return text;
}

std::vector<Entry> heading_row(const Sheet& sheet) {
    return {sheet.columns.begin(), sheet.columns.end()};
}

}  // namespace

Entry::Entry(double value)
    : shown(grouped(rounded_text(value))), bare(fmt::format("{:.9g}", value)) {}

Entry::Entry(double value, int decimals)
    : shown(grouped(fixed_text(value, decimals))), bare(fmt::format("{:.12g}", value)) {}

std::string markdown_of(const Sheet& sheet) {
    std::string text = markdown_row(heading_row(sheet)) +
                       markdown_row(std::vector<Entry>(sheet.columns.size(), "---"));
    for (const std::vector<Entry>& row : sheet.rows) text += markdown_row(row);
    return text + "\n" + wrapped(sheet.method);
}

std::string csv_of(const Sheet& sheet) {
    std::string text = csv_row(heading_row(sheet));
    for (const std::vector<Entry>& row : sheet.rows) text += csv_row(row);
    return text;
}

std::string grouped(std::string number) {
    const std::size_t first = number.starts_with('-') ? 1 : 0;
    for (std::size_t end = std::min(number.find('.'), number.size()); end > first + 3; end -= 3)
        number.insert(end - 3, 1, ',');
    return number;
}

std::string wrapped(const std::string& paragraph) {
    constexpr std::size_t widest = 100;
    std::istringstream words(paragraph);
    std::string text;
    std::string line;
    for (std::string word; words >> word;) {
        if (!line.empty() && line.size() + 1 + word.size() > widest) {
            text += line + "\n";
            line.clear();
        }
        if (!line.empty()) line += ' ';
        line += word;
    }
    return text + line + "\n";
}

}  // namespace millfield::bench
