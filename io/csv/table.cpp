#include "io/csv/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <charconv>
#include <cmath>

#include "core/support/assert.hpp"
#include "core/support/diagnostic.hpp"
#include "core/support/text.hpp"

namespace millfield {
namespace {

/// Appends `value` with up to nine decimals and no trailing zeros. It formats two integers, which
/// is faster than formatting a double.
void append_number(std::string& text, double value) {
    constexpr std::uint64_t billion = 1'000'000'000;
    const double size = std::abs(value);
    auto whole = static_cast<std::uint64_t>(std::min(size, 1e18));
    auto billionths = static_cast<std::uint64_t>(std::llrint((size - std::floor(size)) * billion));
    whole += billionths / billion;
    billionths %= billion;

    std::array<char, 40> buffer{'-'};
    char* end = buffer.data() + (value < 0 && whole + billionths > 0 ? 1 : 0);
    end = std::to_chars(end, buffer.end(), whole).ptr;
    if (billionths > 0) {
        // The leading 1 keeps the zeros after it, and the point then takes its place.
        char* point = end;
        end = std::to_chars(end, buffer.end(), billion + billionths).ptr;
        *point = '.';
        while (end[-1] == '0') --end;
    }
    text.append(buffer.data(), end);
}

}  // namespace

Table::Table(std::string_view columns) {
    for (const std::string_view name : split(columns, ',')) columns_.emplace_back(name);
}

Table::Table(const std::filesystem::path& file, std::string_view columns) : Table(columns) {
    const std::string extension = upper(file.extension().string());
    is_json_ = extension == ".JSONL";
    if (!is_json_ && extension != ".CSV")
        throw InputError({file.string()},
                         "a table is CSV or JSON Lines; end the name in .csv or .jsonl");
}

std::string Table::head() const {
    return is_json_ ? "" : fmt::format("{}\n", fmt::join(columns_, ","));
}

void Rows::begin_cell() {
    if (!table_->is_json_) return;
    text_.append(column_ == 0 ? "{\"" : "\"").append(table_->columns_[column_]).append("\":");
}

Rows& Rows::end_cell() {
    if (++column_ == table_->columns_.size()) column_ = 0;
    if (column_ == 0 && table_->is_json_) text_ += '}';
    text_ += column_ == 0 ? '\n' : ',';
    return *this;
}

Rows& Rows::operator<<(double value) {
    begin_cell();
    append_number(text_, value);
    return end_cell();
}

Rows& Rows::operator<<(std::string_view word) {
    const char* quotes = table_->is_json_ ? "\"" : "";
    begin_cell();
    text_.append(quotes).append(word).append(quotes);
    return end_cell();
}

void Rows::end_row() {
    while (column_ != 0) *this << "";
}

std::vector<std::string> take_texts(std::span<Rows> sheets) {
    std::vector<std::string> texts(sheets.size());
    std::ranges::transform(sheets, texts.begin(), &Rows::take);
    return texts;
}

std::vector<std::string> joined_texts(const std::vector<std::vector<std::string>>& tasks) {
    MILLFIELD_ASSERT(!tasks.empty());
    std::vector<std::string> texts(tasks.front().size());
    for (const std::vector<std::string>& parts : tasks) {
        for (std::size_t i = 0; i < texts.size(); ++i) texts[i] += parts[i];
    }
    return texts;
}

}  // namespace millfield
