#include "analysis/engagement/cutter_outline.hpp"

#include <algorithm>
#include <numeric>

namespace millfield {
namespace {

/// Breaks and steps of an outline that are closer than this are one.
constexpr double least_feature = 1e-7;

/// Where the corner runs into the flank.
double corner_end(const Profile& piece) {
    return piece.corner_height - piece.corner_radius * piece.flank_sin;
}

std::vector<double> breaks_of(const std::vector<Profile>& pieces) {
    std::vector<double> breaks;
    for (const Profile& piece : pieces) {
        for (const double height : {piece.bottom, corner_end(piece), piece.shoulder, piece.top})
            breaks.push_back(std::clamp(height, piece.bottom, piece.top));
    }
    std::ranges::sort(breaks);
    const auto repeated =
        std::ranges::unique(breaks, [](double a, double b) { return b - a < least_feature; });
    breaks.erase(repeated.begin(), repeated.end());
    return breaks;
}

}  // namespace

double radius_at(const Profile& piece, double height) {
    const double up = height - piece.corner_height;
    const double out =
        height <= corner_end(piece) || piece.flank_cos == 0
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
    if (piece.corner_radius == 0 || std::midpoint(heights.from, heights.to) > corner_end(piece))
        return;
    rounding_ = piece.corner_radius;
    centre_ = {piece.core_radius, piece.corner_height};
    const auto rise_at = [&](double height) {
        return std::asin(std::clamp((height - centre_.y()) / rounding_, -1.0, 1.0));
    };
    rises_rad_ = {rise_at(heights.from), rise_at(heights.to)};
    length_ = rounding_ * (rises_rad_.to - rises_rad_.from);
}

double OutlineSegment::share_at(double height) const {
    if (height <= heights_.from) return 0;
    if (height >= heights_.to) return 1;
    if (rounding_ == 0) return (height - heights_.from) / (heights_.to - heights_.from);
    return (std::asin((height - centre_.y()) / rounding_) - rises_rad_.from) /
           (rises_rad_.to - rises_rad_.from);
}

double OutlineSegment::height_at(double share) const {
    if (rounding_ == 0) return std::lerp(heights_.from, heights_.to, share);
    return centre_.y() + rounding_ * std::sin(std::lerp(rises_rad_.from, rises_rad_.to, share));
}

Band OutlineSegment::band(Span shares, double exact) const {
    Band band{.height = height_at(exact),
              .width = length_ * (shares.to - shares.from),
              .heights = {height_at(shares.from), height_at(shares.to)}};
    if (rounding_ == 0) {
        band.radius = std::lerp(radii_.from, radii_.to, exact);
        band.radial = (heights_.to - heights_.from) / length_;
        band.axial = (radii_.from - radii_.to) / length_;
    } else {
        band.axial = (band.height - centre_.y()) / rounding_;
        band.radial = std::cos(std::lerp(rises_rad_.from, rises_rad_.to, exact));
        band.radius = centre_.x() + rounding_ * band.radial;
    }
    return band;
}

CutterOutline::CutterOutline(const Tool& tool, double default_length) {
    // The shank's length does not matter here, only what it hides of the flutes' top.
    const AssemblyProfiles parts = assembly_profiles_of(tool, default_length, 1);
    pieces = parts.flutes;
    const std::vector<double> breaks = breaks_of(pieces);
    double last_radius = 0;
    for (std::size_t i = 1; i < breaks.size(); ++i) {
        const double middle = std::midpoint(breaks[i - 1], breaks[i]);
        const auto reach = [&](const Profile& piece) {
            return middle > piece.bottom && middle < piece.top ? radius_at(piece, middle) : -1;
        };
        const Profile& widest = *std::ranges::max_element(pieces, {}, reach);
        if (reach(widest) <= 0) continue;
        const double first_radius = radius_at(widest, breaks[i - 1]);
        if (std::abs(first_radius - last_radius) > std::sqrt(least_feature))
            stretches.emplace_back(breaks[i - 1], Span{last_radius, first_radius});
        stretches.emplace_back(widest, Span{breaks[i - 1], breaks[i]});
        last_radius = radius_at(widest, breaks[i]);
        radius = std::max(radius, widest.radius);
        top = breaks[i];
    }
    if (!parts.shank.empty() && parts.shank[0].radius < last_radius - std::sqrt(least_feature))
        stretches.emplace_back(top, Span{last_radius, parts.shank[0].radius});
}

}  // namespace millfield
