#include "app/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "app/csv.hpp"
#include "nc/text.hpp"

namespace millfield {

Table::Table(const std::filesystem::path& file, std::vector<std::string> columns)
    : columns_(std::move(columns)), is_json_(upper(file.extension().string()) == ".JSONL") {
    if (!is_json_ && upper(file.extension().string()) != ".CSV")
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
    column_ = (column_ + 1) % table_->columns_.size();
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
    const char* mark = table_->is_json_ ? "\"" : "";
    begin_cell();
    text_.append(mark).append(word).append(mark);
    return end_cell();
}

LineRange LineRange::of(const std::string& text) {
    if (text.empty()) return {};
    const std::vector<std::string_view> ends = split(text, ':');
    const auto line_in = [](std::string_view end, double otherwise) {
        const double line = end.empty() ? otherwise : number_in(end).value_or(-1);
        return line == std::floor(line) && line <= UINT32_MAX ? line : -1;
    };
    const double first = line_in(ends.front(), 0);
    const double last = line_in(ends.back(), UINT32_MAX);
    if (ends.size() > 2 || first < 0 || last < first) {
        throw InputError(
            {}, fmt::format("--lines {}: give the first and the last line, such as 120:450",
                            quote(text)));
    }
    return {static_cast<std::uint32_t>(first), static_cast<std::uint32_t>(last)};
}

LinePlace LinePlace::of(const std::string& text) {
    const std::vector<std::string_view> fields =
        split(text, text.find(',') == std::string::npos ? ':' : ',');
    const double line = number_in(fields[0]).value_or(0);
    const double u = fields.size() == 1 ? LinePlace().u : number_in(fields[1]).value_or(0);
    if (fields.size() > 2 || line < 1 || line > UINT32_MAX || line != std::floor(line) ||
        u < 1e-6 || u > 1) {
        throw InputError({}, fmt::format("--at {}: give a line, and if you like a share of its "
                                         "move from 0.000001 to 1, such as 120,0.25",
                                         quote(text)));
    }
    return {static_cast<std::uint32_t>(line), u};
}

bool LineRange::holds_any(const Toolpath& path, MoveRange moves) const {
    return std::any_of(path.moves.data() + moves.first, path.moves.data() + moves.last,
                       [&](const Move& move) { return holds(move); });
}

}  // namespace millfield
