#pragma once

// The engagement at one station, as arcs on bands of the cutter's surface.
//
//        | axis
//        |     |
//        |     |=  a band: a narrow strip of the outline, turned about the axis
//        |    /
//    tip +---'     Its arcs are the angles phi at which it is engaged.

#include <vector>

#include "analysis/engagement/station.hpp"

namespace millfield {

/// Ranges of the angle phi in radians. They are in order, disjoint, and within 0 to 2π.
using Arcs = std::vector<Span>;

/// Two arcs are the same if their ends differ by less than this in all. It is 0.0001°, which is far
/// above what rounding does to them.
inline constexpr double same_arc_rad = 2e-6;

[[nodiscard]] inline bool is_same_arc(Span one, Span other) {
    return std::abs(one.from - other.from) + std::abs(one.to - other.to) < same_arc_rad;
}

/// A narrow strip of the cutter's surface. On a flat end face, `radial` is 0 and `axial` is -1.
struct Band {
    /// The circle on which the arcs are exact: its distance from the axis and its height above the
    /// tip.
    double radius = 0;
    double height = 0;
    /// The surface's outward unit normal on that circle.
    double radial = 1;
    double axial = 0;
    /// The band's extent along the cutter's outline, so that its area is radius · width · angle.
    double width = 0;
    /// The heights of the band's lower and upper edge above the tip.
    Span heights{};
    Arcs arcs{};

    [[nodiscard]] bool is_face() const { return radial == 0; }
};

/// The function level + sine · sin(phi) + cosine · cos(phi).
struct Sinusoid {
    double level = 0;
    double sine = 0;
    double cosine = 0;

    [[nodiscard]] double at(double phi_rad) const {
        return level + sine * std::sin(phi_rad) + cosine * std::cos(phi_rad);
    }
    [[nodiscard]] double integral(Span arc) const {
        return level * (arc.to - arc.from) - sine * (std::cos(arc.to) - std::cos(arc.from)) +
               cosine * (std::sin(arc.to) - std::sin(arc.from));
    }
};

/// How fast each point of a band moves along its normal, in mm for a unit of `u`. It is positive on
/// the engaged arcs. Multiplied by the fraction of the move that one tooth takes, it is the chip's
/// thickness.
[[nodiscard]] Sinusoid normal_speed_of(const Station& station, const Band& band);

/// All that is engaged at one station.
struct Contact {
    Station station;
    /// The bands that have arcs, in order from the tip's centre outwards and up.
    std::vector<Band> bands{};
};

/// The rate at which material is being removed, in mm³ for a unit of `u`.
[[nodiscard]] double removal_rate_of(const Contact& contact);

/// An engaged rectangle in the map of the cutter's side by angle and height.
struct Zone {
    Span phi_rad;
    Span heights;
};

/// The contact as zones. Flat faces are left out, and equal arcs of adjacent bands are merged.
[[nodiscard]] std::vector<Zone> zones_of(const Contact& contact);

}  // namespace millfield
