#include "core/model/operation.hpp"

#include <algorithm>

namespace millfield {
namespace {

/// A line that holds no move shows only by the moves around it, and only if nothing jumps.
std::optional<std::size_t> moves_up_to(std::uint32_t line, const Toolpath& path) {
    const auto program_of = [&](const Move& move) { return path.settings[move.setting].program; };
    const auto is_on_line = [&](const Move& move) {
        return move.line == line && program_of(move) == path.last_program;
    };
    const auto begin = path.moves.begin();
    const auto end = path.moves.end();
    if (const auto first = std::find_if(begin, end, is_on_line); first != end)
        return std::find_if_not(first, end, is_on_line) - begin;
    const auto own = std::find_if(
        begin, end, [&](const Move& move) { return program_of(move) >= path.last_program; });
    const bool calls = std::any_of(
        own, end, [&](const Move& move) { return program_of(move) != path.last_program; });
    if (calls || !std::ranges::is_sorted(own, end, {}, &Move::line)) return std::nullopt;
    return std::ranges::upper_bound(own, end, line, {}, &Move::line) - begin;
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
