#include "simulation/studies.hpp"

#include <fmt/core.h>

#include "core/geometry/geometry.hpp"

namespace millfield {

double checked_spacing(Parameter parameter, double length) {
    if (length >= min_spacing && length <= coordinate_limit) return length;
    throw InputError({},
                     fmt::format("the {} is {}; give a length from {} to {} mm",
                                 parameter == Parameter::step ? "step" : "slice", length,
                                 min_spacing, coordinate_limit),
                     {{parameter}});
}

}  // namespace millfield
