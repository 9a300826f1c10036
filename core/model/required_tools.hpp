#pragma once

// Checks that every tool that a toolpath cuts with is defined.

#include "core/model/toolpath.hpp"

namespace millfield {

/// Throws InputError if a feed move uses a tool that nothing defines. A rapid needs no tool, and
/// without one it cuts nothing.
void require_tools(const Toolpath& path);

}  // namespace millfield
