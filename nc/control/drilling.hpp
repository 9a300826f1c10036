#pragma once

#include <algorithm>
#include <functional>

namespace millfield {

/// The strokes of a drilling cycle, as heights along the tool's axis.
struct Pecking {
    double first = 0;
    /// Each peck is this much shorter than the one before, down to `least`.
    double reduction = 0;
    double least = 0;
    /// Otherwise the drill only backs off to break the chip.
    bool clears_hole = false;

    /// How far above the last depth a peck starts, which is what LinuxCNC uses.
    static constexpr double gap = 0.254;

    /// Feeds from `top` to `bottom`, through `go(height, rapid)`. With no `first`, in one stroke.
    void drill(double top, double bottom, const std::function<void(double, bool)>& go) const {
        double peck = first;
        for (double depth = top - peck; first > 0 && depth > bottom + 1e-9; depth -= peck) {
            go(depth, false);
            if (clears_hole) go(top, true);
            go(std::min(depth + gap, top), true);
            peck = std::max(peck - reduction, least > 0 ? least : first / 100);
        }
        go(bottom, false);
    }
};

}  // namespace millfield
