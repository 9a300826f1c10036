#pragma once

// Exact measurements of what is in view.

#include "app/viewer/document.hpp"

namespace millfield::viewer {

/// A point of a surface, and how it came about.
struct Pick {
    Vec3 point = Vec3::Zero();
    Vec3 normal = Vec3::Zero();
    Surface surface = Surface::none;
    /// The line that cut it, or 0.
    Location cut_by{};
    int tool = 0;
    /// None unless a move of this job cut it.
    std::optional<std::size_t> move{};

    /// From the design, and negative in a gouge. None off the part's own surface.
    [[nodiscard]] std::optional<double> deviation_from(const Design& design) const {
        if (!is_cut(surface) && surface != Surface::stock) return std::nullopt;
        return design.mesh.distance_to(point);
    }
};

/// The tool is looked through. `moment` is that of the scene.
[[nodiscard]] std::optional<Pick> pick_along(const Ray& line, Scene scene, const Document& document,
                                             Moment moment);

/// The top of the part along a line in plan.
struct HeightProfile {
    /// The distances from the line's start at which the first and the last height were taken.
    Span along;
    /// Evenly spaced. Not a number where there is no material.
    std::vector<double> heights;
    /// The least and the greatest. `from` is above `to` if there are none.
    Span range;
};

/// If `levelled`, heights count from the straight line that joins the first and the last, which
/// shows cusps on a slope. `from` and `to` must be apart in plan.
[[nodiscard]] HeightProfile profile_of(const Scene& scene, const Vec3& from, const Vec3& to,
                                       Span along, bool levelled);

}  // namespace millfield::viewer
