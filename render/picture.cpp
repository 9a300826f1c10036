#include "render/picture.hpp"

#include <algorithm>
#include <limits>

#include "core/support/parallel.hpp"
#include "octree/edits.hpp"
#include "render/lighting.hpp"

namespace millfield {
namespace {

/// A step in an sRGB channel that the eye picks out as an edge.
constexpr int visible_contrast = 5;
/// Edits are followed down to cells of this many pixels. Finer ones save fewer rays than they cost.
constexpr double finest_edit_pixels = 6;

constexpr Span no_heights{std::numeric_limits<double>::infinity(),
                          -std::numeric_limits<double>::infinity()};

PixelRect whole(Size size) {
    return {0, 0, size.width, size.height};
}

Tile all_of(const PixelRect& region) {
    Tile tile{region};
    tile.add(region);
    return tile;
}

bool stands_out(const Image<Pixel>& pixels, int x, int y) {
    const PixelRect around = PixelRect{x, y, x + 1, y + 1}.grown(1).within(whole(pixels.size()));
    for (int near_y = around.top; near_y < around.bottom; ++near_y) {
        for (int near_x = around.left; near_x < around.right; ++near_x) {
            for (std::size_t channel = 0; channel < 3; ++channel) {
                const int step = pixels(x, y)[channel] - pixels(near_x, near_y)[channel];
                if (std::abs(step) > visible_contrast) return true;
            }
        }
    }
    return false;
}

}  // namespace

Picture::Picture(Scene scene, const Camera& camera, CastingMethod method)
    : scene_(std::move(scene)),
      camera_(camera),
      method_(method),
      fragments_(camera.size()),
      occlusion_(camera.size()),
      shadow_(scene_.part, scene_.section),
      plain_(camera.size()),
      pixels_(camera.size()) {
    for (int y = 0; y < camera.size().height; y += Tile::side) {
        for (int x = 0; x < camera.size().width; x += Tile::side) {
            const PixelRect square{x, y, x + Tile::side, y + Tile::side};
            patches_.push_back({all_of(square.within(whole(camera.size())))});
        }
    }
}

template <class Visit>
void Picture::for_patches_in(const PixelRect& region, const Visit& visit) {
    const PixelRect shown = region.within(whole(camera_.size()));
    if (shown.is_empty()) return;
    const int columns = (camera_.size().width + Tile::side - 1) / Tile::side;
    for (int row = shown.top / Tile::side; row * Tile::side < shown.bottom; ++row) {
        for (int column = shown.left / Tile::side; column * Tile::side < shown.right; ++column)
            visit(patches_[row * columns + column]);
    }
}

template <class Wanted, class Work>
void Picture::work_on(const Wanted& wanted, Progress& progress, const Work& work) {
    std::vector<Patch*> chosen;
    for (Patch& patch : patches_) {
        if (wanted(patch)) chosen.push_back(&patch);
    }
    parallel_for(chosen.size(), [&](std::size_t i) {
        progress.advance(1.0 / static_cast<double>(chosen.size()));
        work(*chosen[i]);
    });
}

void Picture::mark(const Box& box) {
    const PixelRect region = camera_.rect_of(box);
    for_patches_in(region, [&](Patch& patch) { patch.stale.add(region); });
}

void Picture::shade_all_again() {
    for (Patch& patch : patches_) patch.shaded = false;
}

void Picture::show(Scene scene) {
    const Scene old = std::exchange(scene_, std::move(scene));
    if (&old.part.sweeps() != &scene_.part.sweeps() || old.section != scene_.section ||
        old.fixtures != scene_.fixtures) {
        for (Patch& patch : patches_) patch.stale.add(patch.stale.region);
    } else {
        for_each_edit(old.part, scene_.part, finest_edit_pixels * camera_.mm_per_pixel(),
                      [&](const Box& box) { mark(box.intersection(old.part.bounds())); });
    }
    for (const Scene* one : {&old, &std::as_const(scene_)}) {
        if (old.underway_root() != scene_.underway_root())
            mark(one->bounds_of_underway().intersection(one->part.bounds()));
        if (one->tool && old.tool != scene_.tool) mark(one->tool->bounds());
    }
    GroundShadow shadow(scene_.part, scene_.section);
    if (shadow != shadow_ || old.colouring != scene_.colouring || old.marked != scene_.marked ||
        old.design != scene_.design)
        shade_all_again();
    shadow_ = std::move(shadow);
}

Span Picture::heights_in(const PixelRect& tile) const {
    Span heights = no_heights;
    all_of(tile).for_each([&](int x, int y) {
        if (!is_cut(fragments_(x, y).surface)) return;
        const double depth = fragments_(x, y).depth * camera_.mm_per_pixel();
        const double z = camera_.ray_through({x + 0.5, y + 0.5}).at(depth).z();
        heights = {std::min(heights.from, z), std::max(heights.to, z)};
    });
    return heights;
}

void Picture::fit_depth_scale() {
    if (scene_.colouring != Colouring::depth) return;
    Span all = no_heights;
    for (Patch& patch : patches_) {
        const Span own = patch.heights ? *patch.heights : heights_in(patch.stale.region);
        patch.heights = own;
        all = {std::min(all.from, own.from), std::max(all.to, own.to)};
    }
    if (all.from > all.to) all = {};
    if (all.from != heights_.from || all.to != heights_.to) shade_all_again();
    heights_ = all;
}

Shader Picture::shader() const {
    return {camera_, SurfaceStyle(scene_, heights_, camera_), shadow_, occlusion_};
}

void Picture::shade(const PixelRect& tile) {
    occlusion_.settle(fragments_, tile);
    const auto width = static_cast<std::size_t>(tile.right - tile.left);
    std::array<ImagePoint, Tile::side> spots;
    std::array<Colour, Tile::side> colours;
    const Shader rows = shader();
    for (int y = tile.top; y < tile.bottom; ++y) {
        for (int x = tile.left; x < tile.right; ++x) spots[x - tile.left] = {x + 0.5, y + 0.5};
        rows.shade({&fragments_(tile.left, y), width}, spots, colours);
        for (int x = tile.left; x < tile.right; ++x)
            pixels_(x, y) = plain_(x, y) = pixel_of(colours[x - tile.left]);
    }
}

std::size_t Picture::stale_pixels() const {
    std::size_t count = 0;
    for (const Patch& patch : patches_) {
        for (const Tile::Row row : patch.stale.rows) count += std::popcount(row);
    }
    return count;
}

void Picture::draw(Progress& progress) {
    const auto is_stale = [](const Patch& patch) { return !patch.stale.is_empty(); };
    for (const Patch& patch : patches_) {
        if (!is_stale(patch)) continue;
        for_patches_in(patch.stale.region.grown(occlusion_.reach()),
                       [](Patch& near) { near.shaded = false; });
    }
    progress.begin("Rendering");
    const RayCaster caster(scene_, camera_, method_);
    work_on(is_stale, progress, [&](Patch& patch) {
        const std::vector<Fragment> seen = caster.cast(RayBatch::through_centres(patch.stale));
        auto next = seen.begin();
        patch.stale.for_each([&](int x, int y) { fragments_(x, y) = *next++; });
        patch = {.stale = {patch.stale.region}};
    });
    fit_depth_scale();
    const auto is_unshaded = [](const Patch& patch) { return !patch.shaded; };
    work_on(is_unshaded, progress,
            [&](const Patch& patch) { occlusion_.survey(fragments_, patch.stale.region); });
    work_on(is_unshaded, progress, [&](Patch& patch) {
        shade(patch.stale.region);
        patch.shaded = true;
        patch.smooth = false;
    });
}

void Picture::smooth(const PixelRect& tile, const RayCaster& caster) {
    Tile edges{tile};
    all_of(tile).for_each([&](int x, int y) {
        if (stands_out(plain_, x, y)) edges.add({x, y, x + 1, y + 1});
    });
    const RayBatch beam = RayBatch::spread_over(edges);
    std::vector<Colour> colours(beam.spots.size());
    shader().shade(caster.cast(beam), beam.spots, colours);
    auto next = colours.begin();
    edges.for_each([&](int x, int y) {
        Colour sum = Colour::Zero();
        // A highlight that is brighter than white would leave its edge jagged.
        for (int i = 0; i < beam.per_pixel; ++i) sum += (next++)->min(1.2F);
        pixels_(x, y) = pixel_of(sum / static_cast<float>(beam.per_pixel));
    });
}

void Picture::antialias(Progress& progress) {
    progress.begin("Antialiasing");
    const RayCaster caster(scene_, camera_, method_);
    work_on([](const Patch& patch) { return !patch.smooth; }, progress,
            [&](Patch& patch) {
                smooth(patch.stale.region, caster);
                patch.smooth = true;
            });
}

}  // namespace millfield
