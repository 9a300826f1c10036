#pragma once

// The outline of a cutter's half section, as smooth segments that can be divided into bands.

#include "analysis/engagement/contact.hpp"
#include "sdf/profile.hpp"

namespace millfield {

/// The height at which a piece's round corner runs into its flank.
[[nodiscard]] inline double corner_end_of(const Profile& piece) {
    return piece.corner_height - piece.corner_radius * piece.flank_sin;
}

/// The radius of one convex piece of a tool, at a height above the tip.
[[nodiscard]] double radius_at(const Profile& piece, double height);

/// A smooth part of a cutter's outline: a flat face, a straight flank or a round corner. A place on
/// it is given as a fraction of its length, from 0 to 1.
class OutlineSegment {
public:
    /// A flat face. It looks down if the radius grows along it, and otherwise up.
    OutlineSegment(double height, Span radii);
    /// The side of a piece between two heights, with no change from corner to flank or wall between
    /// them.
    OutlineSegment(const Profile& piece, Span heights);

    [[nodiscard]] Span heights() const { return heights_; }
    [[nodiscard]] double length() const { return length_; }
    [[nodiscard]] bool is_face() const { return heights_.from == heights_.to; }
    [[nodiscard]] bool is_wall() const { return rounding_ == 0 && radii_.from == radii_.to; }
    [[nodiscard]] double fraction_at(double height) const;
    [[nodiscard]] double height_at(double fraction) const;
    /// The band between two fractions, with its circle at the fraction `circle_at` and no arcs yet.
    [[nodiscard]] Band band(Span fractions, double circle_at) const;

private:
    Span heights_;
    Span radii_;
    double length_ = 0;
    /// These describe a round corner: its radius, which is 0 for a straight segment, its centre,
    /// and the angle of its normal above the horizontal at each end.
    double rounding_ = 0;
    Eigen::Vector2d centre_ = Eigen::Vector2d::Zero();
    Span normal_angles_rad_;
};

/// The outer surface of a tool's flutes.
struct CutterOutline {
    CutterOutline(const Tool& tool, double default_length);

    /// The convex pieces whose union the flutes are.
    std::vector<Profile> pieces;
    /// In order from the tip's centre, outwards and up.
    std::vector<OutlineSegment> segments;
    /// The greatest radius and the greatest height.
    double radius = 0;
    double top = 0;
};

}  // namespace millfield
