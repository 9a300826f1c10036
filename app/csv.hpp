#pragma once

#include <functional>
#include <string>

#include "app/console.hpp"
#include "core/geometry.hpp"

namespace millfield {

/// With up to nine decimals, which is a thousandth of a nanometre.
void append_number(std::string& text, double value);

/// Builds rows of CSV from numbers and the program's own words.
class CsvRows {
public:
    CsvRows& operator<<(double value);
    CsvRows& operator<<(const Vec3& vector) {
        return *this << vector.x() << vector.y() << vector.z();
    }
    /// Not for a user's text, which would need quoting.
    CsvRows& operator<<(std::string_view word);

    void end_row() { text_.back() = '\n'; }
    [[nodiscard]] const std::string& text() const { return text_; }

private:
    std::string text_;
};

/// Has `write(first, last, rows)` fill runs of rows on all threads, and prints them in order.
void print_rows(std::size_t count, Console& console,
                const std::function<void(std::size_t, std::size_t, CsvRows&)>& write);

}  // namespace millfield
