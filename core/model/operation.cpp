#include "core/model/operation.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// The number of moves that had been made when `line` of the last program had run. A line without a
/// move can be placed only by the line numbers of the moves around it, so if the program jumps or
/// calls, nothing is returned.
std::optional<std::size_t> moves_up_to(std::uint32_t line, const Toolpath& path) {
    const auto program_of = [&](const Move& move) { return path.settings[move.setting].program; };
    const auto is_on_line = [&](const Move& move) {
        return move.line == line && program_of(move) == path.last_program;
    };
    const auto begin = path.moves.begin();
    const auto end = path.moves.end();
    if (const auto first = std::find_if(begin, end, is_on_line); first != end)
        return std::find_if_not(first, end, is_on_line) - begin;
    const auto last_program_begin = std::find_if(
        begin, end, [&](const Move& move) { return program_of(move) >= path.last_program; });
    const bool has_calls = std::any_of(last_program_begin, end, [&](const Move& move) {
        return program_of(move) != path.last_program;
    });
    if (has_calls || !std::ranges::is_sorted(last_program_begin, end, {}, &Move::line))
        return std::nullopt;
    return std::ranges::upper_bound(last_program_begin, end, line, {}, &Move::line) - begin;
}

}  // namespace

std::vector<std::string> programs_of(std::span<const Operation> earlier, const Toolpath& path) {
    std::vector<std::string> names = path.programs;
    for (const Operation& operation : earlier)
        names.insert(names.end(), operation.path.programs.begin(), operation.path.programs.end());
    return names;
}

void stop_after(std::uint32_t line, Toolpath& path) {
    const std::optional<std::size_t> count = moves_up_to(line, path);
    if (!count) {
        throw InputError({path.programs[path.last_program], line},
                         "the program loops or calls, so its saved moves do not show when this "
                         "line ran; stop at a line that holds a move",
                         {{Parameter::until}});
    }
    if (*count == path.moves.size()) return;
    path.moves.resize(*count);
    path.axes.resize(std::min(path.axes.size(), *count));
    path.dwell_s = 0;
}

}  // namespace millfield
