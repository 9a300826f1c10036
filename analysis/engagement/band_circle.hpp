#pragma once

// A circle of the cutter's surface, and sets of angles on it.

#include <algorithm>

#include "analysis/engagement/contact.hpp"

namespace millfield {

/// A narrower arc is rounding between two surfaces that meet. It is 0.0006°.
inline constexpr double narrowest_arc_rad = 1e-5;

struct Ring {
    Vec3 centre;
    Vec3 x;
    Vec3 y;
    double radius = 0;

    [[nodiscard]] Vec3 at(double phi_rad) const {
        return centre + radius * (std::sin(phi_rad) * x + std::cos(phi_rad) * y);
    }
    /// How far its points are above `level` along one of the part's axes.
    [[nodiscard]] Sinusoid above(int axis, double level) const {
        return {centre[axis] - level, radius * x[axis], radius * y[axis]};
    }
};

inline void remove_arc(Arcs& arcs, Span gone) {
    for (std::size_t i = 0; i < arcs.size(); ++i) {
        const Span arc = arcs[i];
        if (gone.from >= arc.to || gone.to <= arc.from) continue;
        arcs[i].to = std::max(gone.from, arc.from);
        if (gone.to < arc.to)
            arcs.insert(arcs.begin() + static_cast<std::ptrdiff_t>(++i), {gone.to, arc.to});
    }
    std::erase_if(arcs, [](const Span& arc) { return arc.to - arc.from < narrowest_arc_rad; });
}

inline void keep_positive(Arcs& arcs, const Sinusoid& wave) {
    const double size2 = wave.sine * wave.sine + wave.cosine * wave.cosine;
    if (size2 <= wave.level * wave.level) return wave.level > 0 ? void() : arcs.clear();
    const double trough = std::atan2(-wave.sine, -wave.cosine);
    const double half = std::acos(wave.level / std::sqrt(size2));
    for (const double middle : {trough, trough + full_turn_rad})
        remove_arc(arcs, {middle - half, middle + half});
}

/// From the first to the last angle of `arcs` within `window`. Its ends are reversed if none is.
[[nodiscard]] inline Span hull_within(const Arcs& arcs, Span window) {
    Span hull{window.to, window.from};
    for (const Span& arc : arcs) {
        if (arc.from >= window.to || arc.to <= window.from) continue;
        hull = {std::min(hull.from, std::max(arc.from, window.from)), std::min(arc.to, window.to)};
    }
    return hull;
}

[[nodiscard]] inline double angle_rad_of(const Arcs& arcs) {
    double sum = 0;
    for (const Span& arc : arcs) sum += arc.to - arc.from;
    return sum;
}

}  // namespace millfield
