#pragma once

#include <map>

#include "nc/control/read_context.hpp"
#include "nc/control/tool_names.hpp"

namespace millfield {

/// Says what a tool number stands for: what the job defines, or else what the program says of it.
/// Whatever it takes from the program, it tells the user.
class ToolCrib {
public:
    explicit ToolCrib(const ReadContext& reading) : reading_(reading) {}

    /// The tool that a program starts with, if it selects none.
    [[nodiscard]] int first_number() const;

    void learn(int number, ToolGuess guess);
    /// Describes whichever tool feeds next. Unless it is `firm`, it yields to all said before.
    void suggest(ToolGuess guess, bool firm);

    /// In millimetres, given the unit that is in force.
    [[nodiscard]] std::optional<Tool> tool(int number, Units units) const;

    /// The value for Setting::cutter of a move that is about to be made.
    [[nodiscard]] std::optional<std::uint32_t> cutter_for(int number, bool feeds, Units units) {
        if (settled_ != number) settle(number, feeds, units);
        return cutter_;
    }

    /// Gives the tool of the next feed move whatever has been suggested.
    void adopt_suggestion(int number);

private:
    void settle(int number, bool feeds, Units units);

    const ReadContext& reading_;
    std::map<int, ToolGuess> learnt_;
    std::optional<ToolGuess> suggestion_;
    bool firm_ = false;
    std::optional<int> settled_;
    std::optional<std::uint32_t> cutter_;
};

}  // namespace millfield
