#pragma once

// The two pages that `plot` writes, as SVG: a chart of app/charts under a title.

#include <string>

#include "simulation/load_curves.hpp"
#include "simulation/program_lines.hpp"

namespace millfield {

/// The map of one station's engagement, with its load.
[[nodiscard]] std::string station_svg(const PreparedJob& job, const StationDetails& details);

/// Force and removal rate against time, above a strip of the tools. `curves` are those of `lines`.
[[nodiscard]] std::string curves_svg(const PreparedJob& job, const StationSampler& sampler,
                                     const LoadCurves& curves, LineRange lines);

}  // namespace millfield
