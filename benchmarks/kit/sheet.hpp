#pragma once

// A table of results, as Markdown and as CSV.

#include <concepts>
#include <string>
#include <vector>

namespace millfield::bench {

/// One cell. Units belong in the column's name, so that CSV holds bare numbers.
struct Entry {
    Entry(std::string words) : shown(words), bare(std::move(words)) {}
    Entry(const char* words) : Entry(std::string(words)) {}
    /// Shown with three digits, or as a whole number if that has more.
    Entry(double value);
    Entry(double value, int decimals);
    Entry(std::integral auto count) : Entry(static_cast<double>(count), 0) {}

    std::string shown;
    std::string bare;
};

struct Sheet {
    /// How its figures were measured, as a paragraph of Markdown.
    std::string method;
    std::vector<std::string> columns;
    std::vector<std::vector<Entry>> rows{};
};

/// The table, and below it the method.
[[nodiscard]] std::string markdown_of(const Sheet& sheet);
[[nodiscard]] std::string csv_of(const Sheet& sheet);

/// With commas between the thousands.
[[nodiscard]] std::string grouped(std::string number);
/// In lines of at most 100 characters.
[[nodiscard]] std::string wrapped(const std::string& paragraph);

}  // namespace millfield::bench
