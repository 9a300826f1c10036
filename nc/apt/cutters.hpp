#pragma once

// Tools from the records that describe them, in the file's unit. Each throws ParseError if the
// record has too few numbers.

#include "core/model/tool.hpp"
#include "nc/apt/record.hpp"

namespace millfield::apt {

/// CUTTER/d, CUTTER/d,r or CUTTER/d,r,e,f,a,b,h.
[[nodiscard]] Tool tool_of_cutter(const Record& record);

/// NX's TLDATA/MILL and TLDATA/DRILL. Nothing for its other kinds.
[[nodiscard]] std::optional<Tool> tool_of_tldata(const Record& record);

}  // namespace millfield::apt
