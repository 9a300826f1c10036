#pragma once

// Writes tables as CSV or JSON Lines. A Table names the columns, and any number of Rows, one for
// each task, format its rows in parallel. rays_file.hpp beside it reads CSV.

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// The columns and the format of a table.
class Table {
public:
    /// A table in CSV. `columns` holds the names, separated by commas.
    explicit Table(std::string_view columns);
    /// A table in the format that the file's extension names. Throws InputError if it names
    /// neither.
    Table(const std::filesystem::path& file, std::string_view columns);

    /// The header line of CSV. It is empty for JSON Lines.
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

    /// Adds a number with up to nine decimals, which resolves a thousandth of a nanometre.
    Rows& operator<<(double value);
    Rows& operator<<(const Vec3& vector) { return *this << vector.x() << vector.y() << vector.z(); }
    /// Adds one of the program's own words. It is not escaped, so never pass a user's text.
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

/// Takes the text out of each of `sheets`, which hold rows of different tables.
[[nodiscard]] std::vector<std::string> take_texts(std::span<Rows> sheets);

/// Joins the results of `take_texts` from one or more tasks, in their order, into one text for each
/// table.
[[nodiscard]] std::vector<std::string> joined_texts(
    const std::vector<std::vector<std::string>>& tasks);

}  // namespace millfield
