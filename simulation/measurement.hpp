#pragma once

// Exact measurements of a Scene: the point that a line of sight meets, and the height of the part
// along a line.

#include <optional>
#include <vector>

#include "machine/timeline.hpp"
#include "render/scene.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {

/// A point of a surface, and what made that surface.
struct Pick {
    Vec3 point = Vec3::Zero();
    Vec3 normal = Vec3::Zero();
    Surface surface = Surface::none;
    /// The line that cut it. Its number is 0 if the surface is not a cut.
    Location cut_by{};
    int tool = 0;
    /// The move that cut it, unless that belongs to an earlier operation or the surface is not a
    /// cut.
    std::optional<std::size_t> move{};

    /// The signed distance from the design, which is negative in a gouge. A fixture or a section
    /// face has none.
    [[nodiscard]] std::optional<double> deviation_from(const Design& design) const {
        if (!is_cut(surface) && surface != Surface::stock) return std::nullopt;
        return design.mesh.distance_to(point);
    }
};

/// The first surface along `line`, looking through the tool. `scene` shows `job` at `moment`.
[[nodiscard]] std::optional<Pick> pick_along(const Ray& line, Scene scene, const PreparedJob& job,
                                             Moment moment);

/// The height of the top of the part along a line in the XY plane.
struct HeightProfile {
    /// The distances from the line's start at which the first and the last height were taken.
    Span along;
    /// Evenly spaced samples, which are NaN where there is no material.
    std::vector<double> heights;
    /// The lowest and the highest sample. `from` is above `to` if no sample met material.
    Span range;

    /// The distance from the line's start at which a height was taken.
    [[nodiscard]] double distance_of(std::size_t sample) const;
};

/// Samples the stretch `along` of the line from `from` towards `to`, which must differ in X or Y.
/// If `levelled`, heights count from the straight line through the first and the last, which shows
/// the cusps on a slope.
[[nodiscard]] HeightProfile height_profile_of(const Scene& scene, const Vec3& from, const Vec3& to,
                                              Span along, bool levelled);

}  // namespace millfield
