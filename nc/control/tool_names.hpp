#pragma once

// Tools as people and CAM systems name them: 1/4" BALL END MILL, 5.75MM DRILL, M6 TAP.

#include <optional>
#include <string_view>

#include "core/model/job.hpp"

namespace millfield {

/// A tool that a program or a table describes.
struct ToolGuess {
    Tool tool;
    /// Of its sizes. Without it they are in the unit that is in force when the tool is used.
    std::optional<Units> units{};
    Location source{};
};

/// Gives a tool with a diameter the shape that the words name.
void set_shape_from_name(Tool& tool, std::string_view words);

/// For text that is known to be about a tool.
[[nodiscard]] std::optional<ToolGuess> tool_described(std::string_view words);

/// For text that may be about anything, and so must leave no doubt.
[[nodiscard]] std::optional<ToolGuess> tool_mentioned(std::string_view words);

}  // namespace millfield
