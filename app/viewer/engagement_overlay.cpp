#include "app/viewer/engagement_overlay.hpp"

#include "app/charts/drawing.hpp"

namespace millfield::viewer {
namespace {

/// A facet this wide is off its circle by a thousandth of the radius.
constexpr double widest_facet_rad = radians(5);
constexpr int scans_in_pixel = 4;
/// A sliver that covers this much of a pixel is painted in full, so that it can be seen.
constexpr float full_cover = 0.4F;

using Facet = std::array<ImagePoint, 4>;

/// Where a level line crosses a convex facet.
Span crossing_of(const Facet& facet, double y) {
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

/// How much of each pixel one side of the patch covers. Facets add up, and so leave no seams.
class CoverageBuffer {
public:
    explicit CoverageBuffer(const PixelRect& region)
        : region_(region),
          cells_({region.right - region.left, region.bottom - region.top}, Eigen::Array2f::Zero()) {
    }

    void add(const Facet& facet, float light) {
        const auto [top, bottom] =
            std::minmax({facet[0].y(), facet[1].y(), facet[2].y(), facet[3].y()});
        const auto scan_at = [&](double y) {
            const double inside = std::clamp<double>(y, region_.top, region_.bottom);
            return static_cast<int>(std::lround(inside * scans_in_pixel));
        };
        for (int scan = scan_at(top); scan < scan_at(bottom); ++scan)
            add_run(crossing_of(facet, (scan + 0.5) / scans_in_pixel), scan / scans_in_pixel,
                    light);
    }

    void lay_on(Image<Pixel>& pixels, const Pixel& tint, float opacity) const {
        for (int y = region_.top; y < region_.bottom; ++y) {
            for (int x = region_.left; x < region_.right; ++x) {
                const Eigen::Array2f& cell = cells_(x - region_.left, y - region_.top);
                if (cell[0] <= 0) continue;
                const float share = opacity * std::min(cell[0] / full_cover, 1.0F);
                for (std::size_t i = 0; i < tint.size(); ++i) {
                    const float lit = static_cast<float>(tint[i]) * cell[1] / cell[0];
                    pixels(x, y)[i] = static_cast<std::uint8_t>(
                        std::lerp(static_cast<float>(pixels(x, y)[i]), lit, share));
                }
            }
        }
    }

private:
    void add_run(Span xs, int y, float light) {
        const double from = std::max<double>(xs.from, region_.left);
        const double to = std::min<double>(xs.to, region_.right);
        if (to <= from) return;
        for (auto x = static_cast<int>(from); x < to; ++x) {
            const double cover = std::min(to, x + 1.0) - std::max<double>(from, x);
            cells_(x - region_.left, y - region_.top) +=
                static_cast<float>(cover / scans_in_pixel) * Eigen::Array2f(1, light);
        }
    }

    PixelRect region_;
    /// The cover, and the cover times its light.
    Image<Eigen::Array2f> cells_;
};

/// The radius and the height of a band's lower or inner edge, and of its other edge.
std::array<Eigen::Vector2d, 2> edges_of(const Band& band) {
    const auto at = [&](double height, double side) {
        const double out = band.is_face() ? side * band.width / 2
                                          : (band.height - height) * band.axial / band.radial;
        return Eigen::Vector2d(std::max(band.radius + out, 0.0), height);
    };
    return {at(band.heights.from, -1), at(band.heights.to, 1)};
}

Box bounds_of_patch(const StationDetails& readout) {
    const Pose& pose = readout.station.pose;
    Box box;
    for (const Band& band : readout.bands) {
        for (const Eigen::Vector2d& edge : edges_of(band)) {
            const Vec3 centre = pose.tip + edge.y() * pose.axis;
            box.extend(Box(centre.array() - edge.x(), centre.array() + edge.x()));
        }
    }
    return box;
}

}  // namespace

void paint_engagement(const StationDetails& readout, const Camera& camera, Image<Pixel>& pixels) {
    if (readout.bands.empty()) return;
    const PixelRect region = camera.rect_of(bounds_of_patch(readout));
    if (region.is_empty()) return;
    const Station& station = readout.station;
    CoverageBuffer near(region);
    CoverageBuffer far(region);
    const auto add_facet = [&](const Band& band, Span arc) {
        const auto spot = [&](const Eigen::Vector2d& edge, double phi) -> ImagePoint {
            const Vec3 offset = edge.x() * station.outward(phi) + edge.y() * station.pose.axis;
            return camera.project(station.pose.tip + offset).head<2>();
        };
        const auto [low, high] = edges_of(band);
        const Vec3 normal =
            band.radial * station.outward((arc.from + arc.to) / 2) + band.axial * station.pose.axis;
        const double facing = -normal.dot(camera.direction());
        (facing > 0 ? near : far)
            .add({spot(low, arc.from), spot(low, arc.to), spot(high, arc.to), spot(high, arc.from)},
                 static_cast<float>(0.72 + 0.28 * std::abs(facing)));
    };
    for (const Band& band : readout.bands) {
        for (const Span arc : band.arcs) {
            // On one grid for all bands, so that their facets meet.
            for (auto i = static_cast<int>(arc.from / widest_facet_rad);
                 i * widest_facet_rad < arc.to; ++i)
                add_facet(band, {std::max(i * widest_facet_rad, arc.from),
                                 std::min((i + 1) * widest_facet_rad, arc.to)});
        }
    }
    far.lay_on(pixels, tint::engaged, 0.62F);
    near.lay_on(pixels, tint::engaged, 0.95F);
}

}  // namespace millfield::viewer
