#pragma once

// The command line's own words for the remedies that the library's messages carry.

#include "core/support/diagnostic.hpp"

namespace millfield {

/// The options to put after a message, as " (--tool 3=flat:6)". Empty if there are no remedies.
[[nodiscard]] std::string options_for(const Remedies& remedies);

}  // namespace millfield
