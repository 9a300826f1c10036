#pragma once

#include "benchmarks/brep/events.hpp"
#include "benchmarks/kit/sheet.hpp"

namespace millfield::brep {

/// What Open CASCADE's parallel mode gains with each job's first method. It needs an idle machine.
[[nodiscard]] bench::Sheet parallel_gain(const std::vector<Event>& events, double limit_s,
                                         const std::filesystem::path& scratch);

}  // namespace millfield::brep
