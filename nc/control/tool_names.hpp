#pragma once

// Reads tools as people and CAM systems name them: 1/4" BALL END MILL, 5.75MM DRILL, M6 TAP.

#include <optional>
#include <string_view>

#include "core/model/tool.hpp"
#include "core/model/units.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

/// A tool as a program describes it.
struct ToolGuess {
    Tool tool;
    /// The unit of its sizes. Without one, they are in the unit in force when the tool is used.
    std::optional<Units> units{};
    /// The line that describes it.
    Location source{};
};

/// Gives a tool that has its diameter the shape that `name` speaks of, if any.
void set_shape_from_name(Tool& tool, std::string_view name);

/// The tool that `name` stands for, given that it is about a tool. It must have a shape and a size.
[[nodiscard]] std::optional<ToolGuess> tool_from_name(std::string_view name);

/// The same for a comment that may be about anything, and so must leave no doubt.
[[nodiscard]] std::optional<ToolGuess> tool_from_comment(std::string_view comment);

}  // namespace millfield
