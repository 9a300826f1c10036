#include "render/shader.hpp"

#include "render/lighting.hpp"

namespace millfield {

void Shader::shade(std::span<const Fragment> fragments, std::span<const ImagePoint> spots,
                   std::span<Colour> colours) const {
    const Size size = camera.size();
    const double per_width = 1.0 / std::max(size.width, size.height);
    SurfaceBatch patches;
    std::array<std::size_t, SurfaceBatch::count> owners{};
    int lanes = 0;
    const auto light_patches = [&] {
        const std::array<SurfaceBatch::Lanes, 3> light = light_on(patches);
        for (int lane = 0; lane < lanes; ++lane)
            colours[owners[lane]] *= Colour(light[0][lane], light[1][lane], light[2][lane]);
        lanes = 0;
    };
    for (std::size_t i = 0; i < fragments.size(); ++i) {
        const Fragment& fragment = fragments[i];
        const ImagePoint& spot = spots[i];
        const ScreenPosition place =
            (per_width * ImagePoint(2 * spot.x() - size.width, size.height - 2 * spot.y()))
                .cast<float>();
        if (!fragment.is_hit()) {
            colours[i] = backdrop(shadow.at(table_from_picture * spot), place);
            continue;
        }
        const Ray ray = camera.ray_through(spot);
        const Appearance finish =
            paint.at(ray.at(fragment.depth * camera.mm_per_pixel()), fragment);
        const float open =
            occlusion.openness(static_cast<int>(spot.x()), static_cast<int>(spot.y()));
        colours[i] = finish.colour * (0.34F + 0.66F * open);
        for (int axis = 0; axis < 3; ++axis) patches.normal[axis][lanes] = fragment.normal[axis];
        for (int axis = 0; axis < 2; ++axis) patches.place[axis][lanes] = place[axis];
        patches.gloss[lanes] = finish.gloss;
        owners[lanes++] = i;
        if (lanes == SurfaceBatch::count) light_patches();
    }
    if (lanes > 0) light_patches();
}

}  // namespace millfield
