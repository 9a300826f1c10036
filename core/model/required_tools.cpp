#include "core/model/required_tools.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

namespace millfield {
namespace {

/// An error suggests no more tools than this, so that it stays a few lines long.
constexpr std::size_t max_suggested_tools = 13;

}  // namespace

void require_tools(const Toolpath& path) {
    if (std::ranges::all_of(path.settings,
                            [](const MoveSetting& setting) { return setting.cutter.has_value(); }))
        return;
    std::optional<std::size_t> first;
    std::set<int> undefined;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        const MoveSetting& setting = path.setting_of(move);
        if (setting.cutter || !path.moves[move].is_feed()) continue;
        first = first.value_or(move);
        undefined.insert(setting.tool);
    }
    if (!first) return;
    Remedies remedies;
    for (const int number : undefined) {
        if (remedies.size() == max_suggested_tools) break;
        remedies.push_back({Parameter::tool, fmt::format("{}=flat:6", number)});
    }
    throw InputError(
        path.location_of(*first),
        fmt::format("this move cuts with tool {}, which is not defined; add a [[tool]] "
                    "to the job, or give the right shape and size",
                    path.setting_of(*first).tool),
        std::move(remedies));
}

}  // namespace millfield
