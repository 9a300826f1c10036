#include "simulation/engagement_overlay.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

namespace millfield {
namespace {

/// Arcs are split into flat facets. One this wide is off its circle by a thousandth of the radius.
constexpr double max_facet_rad = radians(5);
constexpr int scanlines_per_pixel = 4;
/// A sliver that covers this much of a pixel is painted in full, so that it can be seen.
constexpr float full_coverage = 0.4F;
constexpr float near_side_opacity = 0.95F;
constexpr float far_side_opacity = 0.62F;

/// A convex quadrilateral in the picture.
using ProjectedFacet = std::array<ImagePoint, 4>;

/// The range of x in which the horizontal line at `y` crosses a facet.
Span scanline_span_of(const ProjectedFacet& facet, double y) {
    Span xs{std::numeric_limits<double>::max(), std::numeric_limits<double>::lowest()};
    for (std::size_t i = 0; i < facet.size(); ++i) {
        const ImagePoint& from = facet[i];
        const ImagePoint& to = facet[(i + 1) % facet.size()];
        if ((from.y() <= y) == (to.y() <= y)) continue;
        const double x = std::lerp(from.x(), to.x(), (y - from.y()) / (to.y() - from.y()));
        xs = {std::min(xs.from, x), std::max(xs.to, x)};
    }
    return xs;
}

/// A scanline rasteriser that sums how much of each pixel the facets cover. Blending the sum once
/// leaves no seams between facets, as blending each would.
class CoverageBuffer {
public:
    explicit CoverageBuffer(const PixelRect& rect)
        : rect_(rect),
          cells_({rect.right - rect.left, rect.bottom - rect.top}, Eigen::Array2f::Zero()) {}

    void add(const ProjectedFacet& facet, float brightness) {
        const auto [top, bottom] =
            std::minmax({facet[0].y(), facet[1].y(), facet[2].y(), facet[3].y()});
        const auto scanline_at = [&](double y) {
            const double inside = std::clamp<double>(y, rect_.top, rect_.bottom);
            return static_cast<int>(std::lround(inside * scanlines_per_pixel));
        };
        for (int scanline = scanline_at(top); scanline < scanline_at(bottom); ++scanline)
            add_run(scanline_span_of(facet, (scanline + 0.5) / scanlines_per_pixel),
                    scanline / scanlines_per_pixel, brightness);
    }

    void blend_onto(Image<Pixel>& pixels, const Pixel& tint, float opacity) const {
        for (int y = rect_.top; y < rect_.bottom; ++y) {
            for (int x = rect_.left; x < rect_.right; ++x) {
                const Eigen::Array2f& cell = cells_(x - rect_.left, y - rect_.top);
                if (cell[0] <= 0) continue;
                const float alpha = opacity * std::min(cell[0] / full_coverage, 1.0F);
                for (std::size_t i = 0; i < tint.size(); ++i) {
                    const float lit = static_cast<float>(tint[i]) * cell[1] / cell[0];
                    pixels(x, y)[i] = static_cast<std::uint8_t>(
                        std::lerp(static_cast<float>(pixels(x, y)[i]), lit, alpha));
                }
            }
        }
    }

private:
    void add_run(Span xs, int y, float brightness) {
        const double from = std::max<double>(xs.from, rect_.left);
        const double to = std::min<double>(xs.to, rect_.right);
        if (to <= from) return;
        for (auto x = static_cast<int>(from); x < to; ++x) {
            const double coverage = std::min(to, x + 1.0) - std::max<double>(from, x);
            cells_(x - rect_.left, y - rect_.top) +=
                static_cast<float>(coverage / scanlines_per_pixel) * Eigen::Array2f(1, brightness);
        }
    }

    PixelRect rect_;
    /// For each pixel, its coverage, and the coverage weighted by brightness.
    Image<Eigen::Array2f> cells_;
};

/// The radius and the height of a band's lower or inner edge, and of its other edge.
std::array<Eigen::Vector2d, 2> edges_of(const Band& band) {
    const auto at = [&](double height, double side) {
        const double radial_offset = band.is_face()
                                         ? side * band.width / 2
                                         : (band.height - height) * band.axial / band.radial;
        return Eigen::Vector2d(std::max(band.radius + radial_offset, 0.0), height);
    };
    return {at(band.heights.from, -1), at(band.heights.to, 1)};
}

Box engaged_bounds_of(const StationDetails& details) {
    const Pose& pose = details.station.pose;
    Box box;
    for (const Band& band : details.bands) {
        for (const Eigen::Vector2d& edge : edges_of(band)) {
            const Vec3 centre = pose.tip + edge.y() * pose.axis;
            box.extend(Box(centre.array() - edge.x(), centre.array() + edge.x()));
        }
    }
    return box;
}

}  // namespace

void paint_engagement(const StationDetails& details, const Camera& camera, const Pixel& tint,
                      Image<Pixel>& pixels) {
    if (details.bands.empty()) return;
    const PixelRect rect = camera.rect_of(engaged_bounds_of(details));
    if (rect.is_empty()) return;
    const Station& station = details.station;
    CoverageBuffer near(rect);
    CoverageBuffer far(rect);
    const auto add_facet = [&](const Band& band, Span arc) {
        const auto project = [&](const Eigen::Vector2d& edge, double phi) -> ImagePoint {
            const Vec3 offset = edge.x() * station.outward(phi) + edge.y() * station.pose.axis;
            return camera.project(station.pose.tip + offset).head<2>();
        };
        const auto [low, high] = edges_of(band);
        const Vec3 normal =
            band.radial * station.outward((arc.from + arc.to) / 2) + band.axial * station.pose.axis;
        const double facing = -normal.dot(camera.direction());
        (facing > 0 ? near : far)
            .add({project(low, arc.from), project(low, arc.to), project(high, arc.to),
                  project(high, arc.from)},
                 static_cast<float>(0.72 + 0.28 * std::abs(facing)));
    };
    for (const Band& band : details.bands) {
        for (const Span arc : band.arcs) {
            // All bands are split at the same angles, so that their facets meet.
            for (auto i = static_cast<int>(arc.from / max_facet_rad); i * max_facet_rad < arc.to;
                 ++i)
                add_facet(band, {std::max(i * max_facet_rad, arc.from),
                                 std::min((i + 1) * max_facet_rad, arc.to)});
        }
    }
    far.blend_onto(pixels, tint, far_side_opacity);
    near.blend_onto(pixels, tint, near_side_opacity);
}

}  // namespace millfield
