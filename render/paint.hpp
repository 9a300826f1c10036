#pragma once

#include "render/fragment.hpp"

namespace millfield {

struct Finish {
    Colour colour;
    /// From 0 for paint to 1 for bright metal.
    float gloss = 0;
};

/// Gives each point of a scene its colour.
class Paint {
public:
    /// Colour by depth spreads its scale over `heights`. Hatching is spaced in pixels.
    Paint(const Scene& scene, Span heights, double mm_per_pixel)
        : scene_(scene), heights_(heights), mm_per_pixel_(mm_per_pixel) {}

    [[nodiscard]] Finish at(const Vec3& point, const Fragment& fragment) const;

private:
    [[nodiscard]] Finish of_cut(const Vec3& point, const Sweep& sweep) const;

    const Scene& scene_;
    Span heights_;
    double mm_per_pixel_;
};

// For legends.
[[nodiscard]] Colour colour_of_stock();
[[nodiscard]] Colour colour_of_tool(int number);
/// From deep blue at 0 to warm yellow at 1, and lighter all the way.
[[nodiscard]] Colour colour_of_height(double share);
/// Neighbours in the program and neighbours in a raster both get unrelated hues.
[[nodiscard]] Colour colour_of_line(std::uint32_t line);

}  // namespace millfield
