#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield::apt {

/// Removes a statement's first field and its separator.
std::string_view take_field(std::string_view& text);

/// A minor word, or a number if `word` is empty.
struct Field {
    std::string_view word;
    double number = 0;
};

/// One statement: MAJOR / field, field, ...
struct Record {
    std::uint32_t line = 0;
    /// Of a record that is continued; else the same.
    std::uint32_t last_line = 0;
    std::string_view major;
    /// All that follows the major word.
    std::string_view text;
    std::vector<Field> fields;
    /// The fields that are numbers.
    std::vector<double> numbers;
    /// It was a comment of the form "$$-> MAJOR / ...", in which Creo says what APT has no word
    /// for.
    bool is_remark = false;

    [[nodiscard]] bool has(std::string_view word) const;
    /// The number that follows the first of these words that has one.
    [[nodiscard]] std::optional<double> after(std::initializer_list<std::string_view> words) const;
    /// Throws ParseError unless there are this many numbers.
    void require(std::size_t count) const;
    [[nodiscard]] Vec3 vector(std::size_t first) const;
    /// Throws ParseError for a vector of no length.
    [[nodiscard]] Vec3 direction(std::size_t first) const;
};

/// Splits a file into records, in capitals, with comments dropped and continuation lines joined.
class RecordReader {
public:
    explicit RecordReader(std::string_view text) : rest_(text) {}

    /// Null at the end. The record stays valid until the next call.
    [[nodiscard]] const Record* next();
    [[nodiscard]] std::size_t bytes_left() const { return rest_.size(); }

private:
    [[nodiscard]] bool take_plain_goto();
    void take_statement();

    std::string_view rest_;
    std::uint32_t lines_read_ = 0;
    std::string statement_;
    Record record_;
};

}  // namespace millfield::apt
