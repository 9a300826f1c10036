#include "analysis/engagement/cutter_outline.hpp"

#include <algorithm>
#include <numeric>

namespace millfield {
namespace {

/// Breaks of an outline whose heights are closer than this, in mm, are one.
constexpr double min_break_spacing = 1e-7;
/// A step in the radius that is smaller than this, in mm, is no face. Next to a round corner's
/// level tangent, the radius changes with the square root of the height.
const double min_face_width = std::sqrt(min_break_spacing);

/// The heights, in order, at which any piece's outline passes from one smooth part to the next.
std::vector<double> breaks_of(const std::vector<Profile>& pieces) {
    std::vector<double> breaks;
    for (const Profile& piece : pieces) {
        for (const double height : {piece.bottom, corner_end_of(piece), piece.shoulder, piece.top})
            breaks.push_back(std::clamp(height, piece.bottom, piece.top));
    }
    std::ranges::sort(breaks);
    const auto repeated =
        std::ranges::unique(breaks, [](double a, double b) { return b - a < min_break_spacing; });
    breaks.erase(repeated.begin(), repeated.end());
    return breaks;
}

}  // namespace

double radius_at(const Profile& piece, double height) {
    const double up = height - piece.corner_height;
    const double out =
        height <= corner_end_of(piece) || piece.flank_cos == 0
            ? std::sqrt(std::max(piece.corner_radius * piece.corner_radius - up * up, 0.0))
            : (piece.corner_radius + up * piece.flank_sin) / piece.flank_cos;
    return std::clamp(piece.core_radius + out, 0.0, piece.radius);
}

OutlineSegment::OutlineSegment(double height, Span radii)
    : heights_{height, height}, radii_(radii), length_(std::abs(radii.to - radii.from)) {}

OutlineSegment::OutlineSegment(const Profile& piece, Span heights)
    : heights_(heights),
      radii_{radius_at(piece, heights.from), radius_at(piece, heights.to)},
      length_(std::hypot(radii_.to - radii_.from, heights.to - heights.from)) {
    if (piece.corner_radius == 0 || std::midpoint(heights.from, heights.to) > corner_end_of(piece))
        return;
    rounding_ = piece.corner_radius;
    centre_ = {piece.core_radius, piece.corner_height};
    const auto normal_angle_at = [&](double height) {
        return std::asin(std::clamp((height - centre_.y()) / rounding_, -1.0, 1.0));
    };
    normal_angles_rad_ = {normal_angle_at(heights.from), normal_angle_at(heights.to)};
    length_ = rounding_ * (normal_angles_rad_.to - normal_angles_rad_.from);
}

double OutlineSegment::fraction_at(double height) const {
    if (height <= heights_.from) return 0;
    if (height >= heights_.to) return 1;
    if (rounding_ == 0) return (height - heights_.from) / (heights_.to - heights_.from);
    return (std::asin((height - centre_.y()) / rounding_) - normal_angles_rad_.from) /
           (normal_angles_rad_.to - normal_angles_rad_.from);
}

double OutlineSegment::height_at(double fraction) const {
    if (rounding_ == 0) return std::lerp(heights_.from, heights_.to, fraction);
    return centre_.y() + rounding_ * std::sin(std::lerp(normal_angles_rad_.from,
                                                        normal_angles_rad_.to, fraction));
}

Band OutlineSegment::band(Span fractions, double circle_at) const {
    Band band{.height = height_at(circle_at),
              .width = length_ * (fractions.to - fractions.from),
              .heights = {height_at(fractions.from), height_at(fractions.to)}};
    if (rounding_ == 0) {
        band.radius = std::lerp(radii_.from, radii_.to, circle_at);
        band.radial = (heights_.to - heights_.from) / length_;
        band.axial = (radii_.from - radii_.to) / length_;
    } else {
        band.axial = (band.height - centre_.y()) / rounding_;
        band.radial =
            std::cos(std::lerp(normal_angles_rad_.from, normal_angles_rad_.to, circle_at));
        band.radius = centre_.x() + rounding_ * band.radial;
    }
    return band;
}

CutterOutline::CutterOutline(const Tool& tool, double default_length)
    : pieces(profiles_of(tool, default_length)) {
    const std::vector<double> breaks = breaks_of(pieces);
    double last_radius = 0;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const double middle = std::midpoint(breaks[i - 1], breaks[i]);
        const auto middle_radius = [&](const Profile& piece) {
            return middle > piece.bottom && middle < piece.top ? radius_at(piece, middle) : -1;
        };
        const Profile& widest = *std::ranges::max_element(pieces, {}, middle_radius);
        if (middle_radius(widest) <= 0) continue;
        const double first_radius = radius_at(widest, breaks[i - 1]);
        if (std::abs(first_radius - last_radius) > min_face_width)
            segments.emplace_back(breaks[i - 1], Span{last_radius, first_radius});
        segments.emplace_back(widest, Span{breaks[i - 1], breaks[i]});
        last_radius = radius_at(widest, breaks[i]);
        radius = std::max(radius, widest.radius);
        top = breaks[i];
    }
    // The shank removes nothing, so a buried cutter that rises cuts with all of its top.
    if (last_radius > min_face_width) segments.emplace_back(top, Span{last_radius, 0});
}

}  // namespace millfield
