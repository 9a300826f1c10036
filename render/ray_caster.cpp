#include "render/ray_caster.hpp"

#include "render/hybrid.hpp"

namespace millfield {
namespace {

/// Projecting a cell pays once it serves a few rays. Only a long job in a small picture has leaves
/// much smaller than a pixel. docs/paper.md has the measurements.
CastingMethod faster_method(const Workpiece& part, const Camera& camera) {
    const double pixels = std::pow(part.root_cell().side / camera.mm_per_pixel(), 2);
    return 50 * pixels < part.sweeps().all().last ? CastingMethod::image_order
                                                  : CastingMethod::hybrid;
}

}  // namespace

RayBatch RayBatch::through_centres(const Tile& tile) {
    RayBatch beam{tile};
    beam.spots.reserve(Tile::side * Tile::side);
    tile.for_each([&](int x, int y) { beam.spots.emplace_back(x + 0.5, y + 0.5); });
    return beam;
}

/// A Fibonacci lattice has a sample in each row and column of the pixel. Each pixel shifts it,
/// which turns the moiré of cusps that are finer than the samples into faint noise.
RayBatch RayBatch::spread_over(const Tile& tile) {
    constexpr int count = 8;
    constexpr int stride = 5;
    RayBatch beam{tile, count};
    tile.for_each([&](int x, int y) {
        const std::uint32_t hash = static_cast<std::uint32_t>(x) * 0xC13FA9A9U +
                                   static_cast<std::uint32_t>(y) * 0x91E10DA5U;
        const double shift_x = static_cast<double>(hash >> 16U) / 65536;
        const double shift_y = static_cast<double>(hash * 0x9E3779B9U >> 16U) / 65536;
        for (int i = 0; i < count; ++i)
            beam.spots.emplace_back(x + (i + shift_x) / count,
                                    y + (i * stride % count + shift_y) / count);
    });
    return beam;
}

RayCaster::RayCaster(const Scene& scene, const Camera& camera, CastingMethod method)
    : scene_(scene),
      camera_(camera),
      method_(method == CastingMethod::best ? faster_method(scene.part, camera) : method),
      regions_{camera.rect_of(scene.part.bounds())} {
    if (scene.tool) regions_.push_back(camera.rect_of(scene.tool->bounds()));
    if (!scene.fixtures) return;
    for (const Workpiece& fixture : *scene.fixtures)
        regions_.push_back(camera.rect_of(fixture.bounds()));
}

Fragment RayCaster::fragment_of(const SceneHit& seen) const {
    if (seen.surface == Surface::none) return {0, Eigen::Vector3f::UnitZ(), 0, Surface::none};
    return {seen.hit.distance / camera_.mm_per_pixel(),
            (camera_.view_from_part() * seen.hit.normal).cast<float>(), seen.hit.sweep.value_or(0),
            seen.surface};
}

std::vector<Fragment> RayCaster::cast(const RayBatch& beam) const {
    std::vector<Fragment> fragments(beam.spots.size(), fragment_of({}));
    const auto misses = [&](const PixelRect& region) {
        return region.within(beam.tile.region).is_empty();
    };
    if (std::ranges::all_of(regions_, misses)) return fragments;
    SceneTracer sight(scene_, slack_for(camera_));
    if (method_ == CastingMethod::image_order) {
        for (std::size_t i = 0; i < fragments.size(); ++i)
            fragments[i] = fragment_of(sight.along(camera_.ray_through(beam.spots[i])));
        return fragments;
    }
    std::vector<ClippedRay> windows;
    windows.reserve(fragments.size());
    for (const ImagePoint& spot : beam.spots)
        windows.push_back(sight.window_on_part(camera_.ray_through(spot)));
    const std::vector<std::optional<Hit>> hits = cast_cells(scene_.part, camera_, beam, windows);
    for (std::size_t i = 0; i < fragments.size(); ++i) {
        if (!hits[i] && regions_.size() == 1) continue;
        fragments[i] =
            fragment_of(sight.completed(camera_.ray_through(beam.spots[i]), windows[i], hits[i]));
    }
    return fragments;
}

}  // namespace millfield
