#pragma once

#include "analysis/engagement/contact.hpp"
#include "sdf/profile.hpp"

namespace millfield {

/// Of a piece, at a height above the tip.
[[nodiscard]] double radius_at(const Profile& piece, double height);

/// A smooth stretch of a cutter's outline: a flat face, a straight flank or a round corner. Places
/// on it are shares of its length, from 0 to 1.
class OutlineSegment {
public:
    /// A face that looks down if the radius grows, and else up.
    OutlineSegment(double height, Span radii);
    /// The side of a piece, between two heights that have no break between them.
    OutlineSegment(const Profile& piece, Span heights);

    [[nodiscard]] Span heights() const { return heights_; }
    [[nodiscard]] double length() const { return length_; }
    [[nodiscard]] bool is_face() const { return heights_.from == heights_.to; }
    [[nodiscard]] double share_at(double height) const;
    [[nodiscard]] double height_at(double share) const;
    /// With no arcs yet, and its circle at the share `exact`.
    [[nodiscard]] Band band(Span shares, double exact) const;

private:
    Span heights_;
    Span radii_;
    double length_ = 0;
    /// Of a round corner: its radius, its centre, and how far its normal rises above level.
    double rounding_ = 0;
    Eigen::Vector2d centre_ = Eigen::Vector2d::Zero();
    Span rises_rad_;
};

/// The cutting part of a tool, seen from outside.
struct CutterOutline {
    CutterOutline(const Tool& tool, double default_length);

    std::vector<Profile> pieces;
    /// From the tip's centre, outwards and up.
    std::vector<OutlineSegment> stretches;
    double radius = 0;
    double top = 0;
};

}  // namespace millfield
