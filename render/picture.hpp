#pragma once

#include "octree/tracer.hpp"
#include "render/camera.hpp"
#include "render/fragment.hpp"
#include "render/paint.hpp"
#include "render/shadow.hpp"

namespace millfield {

/// A ray-cast picture of the exact surface. `part` must outlive it.
class Picture {
public:
    /// Casts one ray through each pixel.
    Picture(const Workpiece& part, Camera camera, Colouring colouring, Progress& progress);

    /// Casts more rays through the pixels that differ from a neighbour.
    void antialias(Progress& progress);

    [[nodiscard]] const Image<Pixel>& pixels() const { return pixels_; }
    [[nodiscard]] const Image<Fragment>& fragments() const { return fragments_; }

private:
    [[nodiscard]] Fragment cast(Tracer& tracer, double x, double y) const;
    [[nodiscard]] Image<Fragment> cast_all(Progress& progress) const;
    [[nodiscard]] Vec3 point_of(const Fragment& fragment, double x, double y) const;
    [[nodiscard]] Span heights_cut() const;
    [[nodiscard]] Colour colour_of(const Fragment& fragment, double x, double y) const;
    [[nodiscard]] Colour supersampled(Tracer& tracer, int x, int y) const;

    const Workpiece& part_;
    Camera camera_;
    Image<Fragment> fragments_;
    Image<float> openness_;
    Shadow shadow_;
    Paint paint_;
    Image<Pixel> pixels_;
};

}  // namespace millfield
