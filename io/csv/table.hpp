#pragma once

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// The columns of rows that are written as CSV or JSON Lines.
class Table {
public:
    /// CSV. `columns` are the names, between commas.
    explicit Table(std::string_view columns);
    /// By the file's extension. Throws InputError if that is of neither kind.
    Table(const std::filesystem::path& file, std::string_view columns);

    /// The header of CSV, and nothing for JSON Lines.
    [[nodiscard]] std::string head() const;

private:
    friend class Rows;

    std::vector<std::string> columns_;
    bool is_json_ = false;
};

/// Builds the text of rows. A row ends by itself with the value of its last column.
class Rows {
public:
    explicit Rows(const Table& table) : table_(&table) {}

    /// With up to nine decimals, which is a thousandth of a nanometre.
    Rows& operator<<(double value);
    Rows& operator<<(const Vec3& vector) { return *this << vector.x() << vector.y() << vector.z(); }
    /// One of the program's own words, which need no quoting in CSV.
    Rows& operator<<(std::string_view word);
    /// Leaves the rest of a row empty.
    void end_row();

    [[nodiscard]] std::string take() { return std::move(text_); }

private:
    void begin_cell();
    Rows& end_cell();

    const Table* table_;
    std::size_t column_ = 0;
    std::string text_;
};

/// The text of each. They are left empty.
[[nodiscard]] std::vector<std::string> take_texts(std::span<Rows> sheets);

/// Each sheet's text from all of one or more tasks, in their order.
[[nodiscard]] std::vector<std::string> joined_texts(
    const std::vector<std::vector<std::string>>& tasks);

}  // namespace millfield
