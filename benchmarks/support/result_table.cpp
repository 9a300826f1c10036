#include "benchmarks/support/result_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>

#include "app/charts/ticks.hpp"

namespace millfield::bench {
namespace {

std::string replaced(std::string_view text, char from, std::string_view to) {
    std::string result;
    for (const char& letter : text) result += letter == from ? to : std::string_view(&letter, 1);
    return result;
}

std::string markdown_row(const std::vector<TableCell>& row) {
    std::string text = "|";
    for (const TableCell& cell : row)
        text += fmt::format(" {} |", replaced(replaced(cell.markdown, '|', "\\|"), '\n', " "));
    return text + "\n";
}

std::string csv_row(const std::vector<TableCell>& row) {
    std::string text;
    for (const TableCell& cell : row) {
        const bool is_plain = cell.csv.find_first_of(",\"\n") == std::string::npos;
        text += is_plain ? cell.csv : fmt::format(R"("{}")", replaced(cell.csv, '"', R"("")"));
        text += &cell == &row.back() ? '\n' : ',';
    }
    return text;
}

std::vector<TableCell> heading_row(const ResultTable& table) {
    return {table.columns.begin(), table.columns.end()};
}

}  // namespace

TableCell::TableCell(double value)
    : markdown(with_thousands_separators(rounded_text(value))), csv(fmt::format("{:.9g}", value)) {}

TableCell::TableCell(double value, int decimals)
    : markdown(with_thousands_separators(fixed_text(value, decimals))),
      csv(fmt::format("{:.12g}", value)) {}

std::string markdown_of(const ResultTable& table) {
    std::string text = markdown_row(heading_row(table)) +
                       markdown_row(std::vector<TableCell>(table.columns.size(), "---"));
    for (const std::vector<TableCell>& row : table.rows) text += markdown_row(row);
    return text + "\n" + wrapped(table.method);
}

std::string csv_of(const ResultTable& table) {
    std::string text = csv_row(heading_row(table));
    for (const std::vector<TableCell>& row : table.rows) text += csv_row(row);
    return text;
}

std::string with_thousands_separators(std::string number) {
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
