#pragma once

// The one rule for zero. Floors, walls and stock faces coincide all the time, so a sweep removes
// every point where its field is below `skin`, and not only where it is negative. Two slots that
// touch then overlap, and no wall of no thickness stands between them.

namespace millfield {

/// Well above `tie`, and fifty times below the nanometre that results are good for.
inline constexpr double skin = 2e-8;

/// Surfaces closer than this are one surface, and it belongs to the sweep that made it first.
inline constexpr double tie_tolerance = 2e-9;

/// A curved sweep's field may be found too high by this much.
inline constexpr double exact_slack = skin / 2;

/// What rounding may do to a field's value anywhere within `coordinate_limit`.
inline constexpr double rounding_noise = 1e-10;

}  // namespace millfield
