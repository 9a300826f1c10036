#pragma once

#include "render/camera.hpp"
#include "render/fragment.hpp"

namespace millfield {

struct Appearance {
    Colour colour;
    /// From 0 for paint to 1 for bright metal.
    float gloss = 0;
};

/// Gives each point of a scene its colour.
class SurfaceStyle {
public:
    /// Colour by depth spreads its scale over `heights`. Hatching is spaced in pixels.
    SurfaceStyle(const Scene& scene, Span heights, const Camera& camera)
        : scene_(scene),
          heights_(heights),
          mm_per_pixel_(camera.mm_per_pixel()),
          up_(camera.view_from_part().col(2).cast<float>()) {}

    [[nodiscard]] Appearance at(const Vec3& point, const Fragment& fragment) const;

private:
    [[nodiscard]] Appearance of_cut(const Vec3& point, const Sweep& sweep) const;

    const Scene& scene_;
    Span heights_;
    double mm_per_pixel_;
    /// In the view's frame.
    Eigen::Vector3f up_;
};

// For legends.
[[nodiscard]] Colour colour_of_stock();
[[nodiscard]] Colour colour_of_tool(int number);
/// From deep blue at 0 to warm yellow at 1, and lighter all the way.
[[nodiscard]] Colour colour_of_height(double share);
/// Neighbours in the program and neighbours in a raster both get unrelated hues.
[[nodiscard]] Colour colour_of_line(std::uint32_t line);
/// Pale grey within the tolerance. Past it, a gouge (a negative distance) is orange and excess is
/// blue, and both get darker up to the last of `deviation_marks`.
[[nodiscard]] Colour colour_of_deviation(double distance, double tolerance);
/// The tolerance, and ten, a hundred and a thousand times it. They are evenly spaced on the scale.
[[nodiscard]] std::array<double, 4> deviation_marks(double tolerance);
/// The colours at those marks, and between them as `share` runs from 0 to 1.
[[nodiscard]] Colour colour_of_gouge(double share);
[[nodiscard]] Colour colour_of_excess(double share);

}  // namespace millfield
