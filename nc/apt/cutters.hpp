#pragma once

// Makes tools from the records that describe their shapes. Sizes stay in the file's unit. Each
// function throws ParseError if the record has no numbers.

#include <optional>

#include "core/model/tool.hpp"
#include "nc/apt/record.hpp"

namespace millfield::apt {

/// The tool of CUTTER/d, CUTTER/d,r or CUTTER/d,r,e,f,a,b,h: the diameter, the corner's radius and
/// centre, the angles of the floor and the side, and the height.
[[nodiscard]] Tool tool_of_cutter(const Record& record);

/// The tool of NX's TLDATA/MILL or TLDATA/DRILL. There is none for its other kinds.
[[nodiscard]] std::optional<Tool> tool_of_tldata(const Record& record);

}  // namespace millfield::apt
