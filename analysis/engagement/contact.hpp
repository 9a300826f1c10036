#pragma once

// Where a cutter is engaged at one station.

#include <vector>

#include "analysis/engagement/station.hpp"

namespace millfield {

/// Stretches of the angle phi in radians, in order, apart, and within 0 to 2π.
using Arcs = std::vector<Span>;

/// To within 0.0001°, which is far above what rounding does to the ends.
[[nodiscard]] inline bool is_same_arc(Span one, Span other) {
    return std::abs(one.from - other.from) + std::abs(one.to - other.to) < 2e-6;
}

/// A narrow ring of the cutter's surface. On a flat end face, `radial` is 0 and `axial` is -1.
struct Band {
    /// Of the circle on which the arcs are exact, from the axis and above the tip.
    double radius = 0;
    double height = 0;
    /// The surface's unit normal there, out of the cutter.
    double radial = 1;
    double axial = 0;
    /// Along the cutter's outline, so that a band's area is radius · width · angle.
    double width = 0;
    Span heights{};
    Arcs arcs{};

    [[nodiscard]] bool is_face() const { return radial == 0; }
};

/// level + sine · sin(phi) + cosine · cos(phi).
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

/// How fast a band moves along its normal, in millimetres for a unit of `u`. It is positive on the
/// arcs. Times the share of the move that one tooth takes, it is the chip's thickness.
[[nodiscard]] Sinusoid advance_of(const Station& station, const Band& band);

struct Contact {
    Station station;
    /// Only those with arcs, from the tip's centre outwards and up.
    std::vector<Band> bands{};
};

/// The volume that is being removed, in mm³ for a unit of `u`.
[[nodiscard]] double removal_rate_of(const Contact& contact);

/// A rectangle of the map of angle and height.
struct Zone {
    Span phi_rad;
    Span heights;
};

/// Leaves out flat faces, and merges equal neighbours.
[[nodiscard]] std::vector<Zone> zones_of(const Contact& contact);

}  // namespace millfield
