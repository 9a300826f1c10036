#pragma once

#include <filesystem>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/toolpath.hpp"

namespace millfield {

/// The columns of a file of rows, which is CSV or JSON Lines by its extension.
class Table {
public:
    /// Throws InputError if the file is of neither kind.
    Table(const std::filesystem::path& file, std::vector<std::string> columns);

    /// The header of CSV, and nothing for JSON Lines.
    [[nodiscard]] std::string head() const;

private:
    friend class Rows;

    std::vector<std::string> columns_;
    bool is_json_;
};

/// Builds the text of rows. A row ends by itself with the value of its last column.
class Rows {
public:
    explicit Rows(const Table& table) : table_(&table) {}

    /// With up to nine decimals.
    Rows& operator<<(double value);
    Rows& operator<<(const Vec3& vector) { return *this << vector.x() << vector.y() << vector.z(); }
    /// One of the program's own words, which need no quoting in CSV.
    Rows& operator<<(std::string_view word);

    [[nodiscard]] std::string take() { return std::move(text_); }

private:
    void begin_cell();
    Rows& end_cell();

    const Table* table_;
    std::size_t column_ = 0;
    std::string text_;
};

/// The lines of --lines A:B, both ends among them.
struct LineRange {
    std::uint32_t first = 0;
    std::uint32_t last = UINT32_MAX;

    /// Empty text is all lines. Throws InputError.
    [[nodiscard]] static LineRange of(const std::string& text);

    [[nodiscard]] bool holds(const Move& move) const {
        return move.line >= first && move.line <= last;
    }
    [[nodiscard]] bool holds_any(const Toolpath& path, MoveRange moves) const;
};

/// What --at LINE[,U] names: a share of the way that a line makes.
struct LinePlace {
    std::uint32_t line = 0;
    double u = 0.5;

    /// A colon may stand for the comma. Throws InputError.
    [[nodiscard]] static LinePlace of(const std::string& text);
};

}  // namespace millfield
