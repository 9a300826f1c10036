#include "render/picture.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"
#include "render/occlusion.hpp"
#include "render/studio.hpp"

namespace millfield {
namespace {

/// A step in an sRGB channel that the eye picks out as an edge.
constexpr int visible_contrast = 5;

/// Calls `visit(tracer, x, y)` for every pixel. A worker's pixels come in small squares, so that
/// its tracer still remembers the leaves that they meet.
template <class Visit>
void trace_pixels(const Workpiece& part, Size size, Progress& progress, const Visit& visit) {
    constexpr int tile = 64;
    constexpr int square = 8;
    const int columns = (size.width + tile - 1) / tile;
    const int tiles = columns * ((size.height + tile - 1) / tile);
    parallel_for(tiles, [&](std::size_t index) {
        Tracer tracer(part);
        for (int i = 0; i < tile * tile; ++i) {
            const int block = i / (square * square);
            const int x = static_cast<int>(index) % columns * tile +
                          block % (tile / square) * square + i % square;
            const int y = static_cast<int>(index) / columns * tile +
                          block / (tile / square) * square + i / square % square;
            if (x < size.width && y < size.height) visit(tracer, x, y);
        }
        progress.advance(1.0 / tiles);
    });
}

bool stands_out(const Image<Pixel>& pixels, int x, int y) {
    for (int i = 0; i < 9; ++i) {
        const int near_x = x + i % 3 - 1;
        const int near_y = y + i / 3 - 1;
        if (!pixels.holds(near_x, near_y)) continue;
        for (std::size_t channel = 0; channel < 3; ++channel) {
            const int step = pixels(x, y)[channel] - pixels(near_x, near_y)[channel];
            if (std::abs(step) > visible_contrast) return true;
        }
    }
    return false;
}

}  // namespace

Picture::Picture(const Workpiece& part, Camera camera, Colouring colouring, Progress& progress)
    : part_(part),
      camera_(std::move(camera)),
      fragments_(cast_all(progress)),
      openness_(openness_of(fragments_)),
      shadow_(part),
      paint_(colouring, part.sweeps(), colouring == Colouring::depth ? heights_cut() : Span{}),
      pixels_(camera_.size()) {
    parallel_for(camera_.size().height, [&](std::size_t row) {
        const int y = static_cast<int>(row);
        for (int x = 0; x < camera_.size().width; ++x) {
            pixels_(x, y) = pixel_of(colour_of(fragments_(x, y), x + 0.5, y + 0.5));
        }
    });
}

Fragment Picture::cast(Tracer& tracer, double x, double y) const {
    const std::optional<Hit> hit = tracer.first_hit(camera_.ray_through(x, y));
    if (!hit) return {};
    return {hit->distance / camera_.mm_per_pixel(),
            (camera_.view_from_part() * hit->normal).cast<float>(), hit->sweep.value_or(0)};
}

Image<Fragment> Picture::cast_all(Progress& progress) const {
    progress.begin("Rendering");
    Image<Fragment> fragments(camera_.size());
    trace_pixels(part_, camera_.size(), progress, [&](Tracer& tracer, int x, int y) {
        fragments(x, y) = cast(tracer, x + 0.5, y + 0.5);
    });
    return fragments;
}

Vec3 Picture::point_of(const Fragment& fragment, double x, double y) const {
    return camera_.ray_through(x, y).at(fragment.depth * camera_.mm_per_pixel());
}

Span Picture::heights_cut() const {
    Span heights{part_.bounds().max().z(), part_.bounds().min().z()};
    for (int y = 0; y < camera_.size().height; ++y) {
        for (int x = 0; x < camera_.size().width; ++x) {
            if (fragments_(x, y).sweep == 0) continue;
            const double z = point_of(fragments_(x, y), x + 0.5, y + 0.5).z();
            heights = {std::min(heights.from, z), std::max(heights.to, z)};
        }
    }
    return heights;
}

Colour Picture::colour_of(const Fragment& fragment, double x, double y) const {
    const Size size = camera_.size();
    const Place place = (Eigen::Vector2d(2 * x - size.width, size.height - 2 * y) /
                         std::max(size.width, size.height))
                            .cast<float>();
    if (!fragment.is_hit()) return backdrop(shadow_.along(camera_.ray_through(x, y)), place);
    const Finish finish = paint_.at(point_of(fragment, x, y), fragment.sweep);
    const float openness = openness_(static_cast<int>(x), static_cast<int>(y));
    return lit(finish, fragment.normal, place) * (0.34F + 0.66F * openness);
}

/// A Fibonacci lattice has a sample in each row and column of the pixel. Each pixel shifts it,
/// which turns the moiré of cusps that are finer than the samples into faint noise.
Colour Picture::supersampled(Tracer& tracer, int x, int y) const {
    constexpr int count = 8;
    constexpr int stride = 5;
    const std::uint32_t hash =
        (static_cast<std::uint32_t>(x) * 0xC13FA9A9U + static_cast<std::uint32_t>(y) * 0x91E10DA5U);
    const double shift_x = static_cast<double>(hash >> 16U) / 65536;
    const double shift_y = static_cast<double>(hash * 0x9E3779B9U >> 16U) / 65536;
    Colour sum = Colour::Zero();
    for (int i = 0; i < count; ++i) {
        const double sample_x = x + (i + shift_x) / count;
        const double sample_y = y + (i * stride % count + shift_y) / count;
        // A highlight that is brighter than white would leave its edge jagged.
        sum += colour_of(cast(tracer, sample_x, sample_y), sample_x, sample_y).min(1.2F);
    }
    return sum / count;
}

void Picture::antialias(Progress& progress) {
    progress.begin("Antialiasing");
    const Image<Pixel> plain = pixels_;
    trace_pixels(part_, camera_.size(), progress, [&](Tracer& tracer, int x, int y) {
        if (stands_out(plain, x, y)) pixels_(x, y) = pixel_of(supersampled(tracer, x, y));
    });
}

}  // namespace millfield
