#pragma once

#include "render/ray_caster.hpp"
#include "render/shader.hpp"

namespace millfield {

/// A ray-cast picture of the exact surface. It keeps track of what is out of date, so work that was
/// cancelled can be taken up again, and a change of scene redraws only what has changed.
class Picture {
public:
    /// Draws nothing yet.
    Picture(Scene scene, const Camera& camera, CastingMethod method = CastingMethod::best);

    /// Marks what looks different in `scene`: the edited cells, and where the tool was and is.
    void show(Scene scene);
    /// Casts one ray through each pixel that needs it, and shades.
    void draw(Progress& progress);
    /// After `draw`, casts more rays through the pixels that differ from a neighbour.
    void antialias(Progress& progress);

    /// How many rays `draw` has to cast.
    [[nodiscard]] std::size_t stale_pixels() const;
    [[nodiscard]] const Camera& camera() const { return camera_; }
    [[nodiscard]] const Image<Pixel>& pixels() const { return pixels_; }
    [[nodiscard]] const Image<Fragment>& fragments() const { return fragments_; }
    /// When the colour is by depth, the heights at the two ends of its scale.
    [[nodiscard]] Span heights() const { return heights_; }

private:
    struct Patch {
        /// The pixels whose fragments are out of date.
        Tile stale;
        bool shaded = false;
        bool smooth = false;
        /// Of the cut surfaces that it shows, once they have been asked for.
        std::optional<Span> heights{};
    };

    template <class Visit>
    void for_patches_in(const PixelRect& region, const Visit& visit);
    template <class Wanted, class Work>
    void work_on(const Wanted& wanted, Progress& progress, const Work& work);
    void mark(const Box& box);
    void shade_all_again();
    [[nodiscard]] Span heights_in(const PixelRect& tile) const;
    void fit_depth_scale();
    [[nodiscard]] Shader shader() const;
    void shade(const PixelRect& tile);
    void smooth(const PixelRect& tile, const RayCaster& caster);

    Scene scene_;
    Camera camera_;
    CastingMethod method_;
    std::vector<Patch> patches_;
    Image<Fragment> fragments_;
    AmbientOcclusion occlusion_;
    GroundShadow shadow_;
    Span heights_;
    /// As one ray gives them, and as they are shown.
    Image<Pixel> plain_;
    Image<Pixel> pixels_;
};

}  // namespace millfield
