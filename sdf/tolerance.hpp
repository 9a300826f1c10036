#pragma once

// The kernel's tolerances, all in millimetres.
//
// Floors, walls and stock faces coincide all the time. So a sweep removes every point where its
// field is below a small positive value, the skin, and not only where it is negative. Two slots
// that touch then overlap, and no wall of zero thickness is left between them.

namespace millfield {

/// How far beyond its true surface a sweep removes material. This is well above `tie_tolerance`,
/// and a fiftieth of the nanometre that results are good for.
inline constexpr double skin = 2e-8;

/// Surfaces that are closer than this are one surface, which belongs to the sweep that made it
/// first.
inline constexpr double tie_tolerance = 2e-9;

/// An exact query may find a curved sweep's field too high by this much. It is less than the skin,
/// so a point of the true sweep is still removed.
inline constexpr double exact_slack = skin / 2;

/// The most that rounding in doubles may change a field's value by, anywhere within
/// `coordinate_limit`.
inline constexpr double rounding_noise = 1e-10;

}  // namespace millfield
