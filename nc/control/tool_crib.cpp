#include "nc/control/tool_crib.hpp"

#include "core/support/parse_error.hpp"

namespace millfield {
namespace {

constexpr std::size_t most_cutters = 2000;

}  // namespace

int ToolCrib::first_number() const {
    if (!reading_.job.tools.empty()) return reading_.job.tools.front().number;
    return learnt_.size() == 1 ? learnt_.begin()->first : 1;
}

void ToolCrib::learn(int number, ToolGuess guess) {
    if (validate(guess.tool)) return;
    const auto old = learnt_.find(number);
    if (old != learnt_.end() && old->second.tool == guess.tool) return;
    learnt_.insert_or_assign(number, std::move(guess));
    settled_.reset();
}

void ToolCrib::suggest(ToolGuess guess, bool firm) {
    if ((suggestion_ && !firm) || validate(guess.tool)) return;
    suggestion_ = std::move(guess);
    firm_ = firm;
    settled_.reset();
}

void ToolCrib::adopt_suggestion(int number) {
    if (suggestion_ && (firm_ || !learnt_.contains(number))) learn(number, *suggestion_);
    suggestion_.reset();
}

std::optional<Tool> ToolCrib::tool(int number, Units units) const {
    std::optional<Tool> tool;
    if (const Tool* given = reading_.job.tool(number)) {
        tool = *given;
    } else if (const auto found = learnt_.find(number); found != learnt_.end()) {
        tool = scaled(found->second.tool, mm_per(found->second.units.value_or(units)));
    }
    if (!tool || validate(*tool)) return std::nullopt;
    tool->number = number;
    return tool;
}

void ToolCrib::settle(int number, bool feeds, Units units) {
    if (feeds) adopt_suggestion(number);
    // A rapid may come before the comment that describes the tool, or the word that names the unit.
    settled_ = feeds ? std::optional(number) : std::nullopt;
    const std::optional<Tool> found = tool(number, units);
    cutter_.reset();
    if (!found) return;
    std::vector<Tool>& cutters = reading_.writer.path().cutters;
    cutter_ = static_cast<std::uint32_t>(std::ranges::find(cutters, *found) - cutters.begin());
    if (cutter_ < cutters.size()) return;
    if (cutters.size() == most_cutters)
        throw ParseError("the job uses more than {} tools, which is the limit; divide it",
                         most_cutters);
    cutters.push_back(*found);
    if (reading_.job.tool(number) != nullptr) return;
    reading_.warnings.note(learnt_.at(number).source, fmt::format("T{} is taken from this line: {}",
                                                                  number, describe(*found)));
}

}  // namespace millfield
