#pragma once

// A table of results, as Markdown and as CSV.

#include <concepts>
#include <string>
#include <vector>

namespace millfield::bench {

/// A cell of a table. Units belong in the column's name, so that CSV holds bare numbers.
struct TableCell {
    TableCell(std::string words) : markdown(words), csv(std::move(words)) {}
    TableCell(const char* words) : TableCell(std::string(words)) {}
    /// A number that Markdown shows to three digits, or as a whole number if that has more.
    TableCell(double value);
    TableCell(double value, int decimals);
    TableCell(std::integral auto count) : TableCell(static_cast<double>(count), 0) {}

    std::string markdown;
    std::string csv;
};

struct ResultTable {
    /// How the figures were measured, as a paragraph of Markdown.
    std::string method;
    std::vector<std::string> columns;
    std::vector<std::vector<TableCell>> rows{};
};

/// The table as Markdown, with its method below it.
[[nodiscard]] std::string markdown_of(const ResultTable& table);
[[nodiscard]] std::string csv_of(const ResultTable& table);

/// Puts commas between the thousands of a formatted number.
[[nodiscard]] std::string with_thousands_separators(std::string number);
/// Breaks a paragraph into lines of at most 100 characters.
[[nodiscard]] std::string wrapped(const std::string& paragraph);

}  // namespace millfield::bench
