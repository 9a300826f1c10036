#include "app/cli/line_options.hpp"

#include <fmt/core.h>

#include "core/support/text.hpp"

namespace millfield {

LineRange LineRange::of(const std::string& text) {
    if (text.empty()) return {};
    const std::vector<std::string_view> ends = split(text, ':');
    const auto line_in = [](std::string_view end, double otherwise) {
        const double line = end.empty() ? otherwise : parse_number(end).value_or(-1);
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
    const double line = parse_number(fields[0]).value_or(0);
    const double u = fields.size() == 1 ? LinePlace().u : parse_number(fields[1]).value_or(0);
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

void LineRange::warn_if_idle(const Toolpath& path, const std::string& text,
                             Warnings& warnings) const {
    if (!holds_any(path, {0, path.moves.size()}))
        warnings.warn({}, fmt::format("no move is on the lines {}", text));
}

}  // namespace millfield
