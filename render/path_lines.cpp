#include "render/path_lines.hpp"

#include <atomic>

#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t moves_per_task = 8192;
/// A curve is drawn as chords that stay within this distance of it.
constexpr double max_chord_error_pixels = 0.2;

enum class LineKind : std::uint8_t { feed, rapid, marked };
constexpr std::array<Pixel, 3> line_colours = {{{20, 100, 220}, {235, 125, 20}, {225, 25, 115}}};

/// The span of a line, from 0 to 1, that lies within a few pixels of a picture of this size.
Span visible_span(const Vec3& from, const Vec3& to, Size size) {
    constexpr double margin = 3;
    // This many pixels are added to a difference, so that a line along an axis divides safely.
    constexpr double tiny_delta = 1e-100;
    Span visible{0, 1};
    for (int axis = 0; axis < 2; ++axis) {
        const double delta = to[axis] - from[axis] + tiny_delta;
        const double low = (-margin - from[axis]) / delta;
        const double high = ((axis == 0 ? size.width : size.height) + margin - from[axis]) / delta;
        visible = {std::max(visible.from, std::min(low, high)),
                   std::min(visible.to, std::max(low, high))};
    }
    return visible;
}

/// A transparent layer of antialiased lines. Each pixel keeps the strongest stroke that it gets, so
/// threads may draw in any order.
class LineLayer {
public:
    LineLayer(const Picture& picture, const Toolpath& path)
        : picture_(picture), path_(path), strokes_(picture.camera().size(), 0) {}

    void draw_move(std::size_t move, LineKind kind) {
        if (path_.moves[move].start_unknown) return;
        const Camera& camera = picture_.camera();
        const Vec3 from = camera.project(path_.start_of(move));
        const Vec3 to = camera.project(path_.moves[move].end);
        const double bend = path_.bend_rad_of(move);
        if (bend == 0) return draw_line(from, to, kind);
        const double chord_error = bend * path_.length_of(move) / (4 * camera.mm_per_pixel());
        draw_curve(move, {0, 1}, {from, to}, chord_error, kind);
    }

    void blend_into(Image<Pixel>& pixels) const {
        parallel_for(pixels.size().height, [&](std::size_t row) {
            const int y = static_cast<int>(row);
            for (int x = 0; x < pixels.size().width; ++x) {
                const int coverage = strokes_(x, y) >> 2U;
                if (coverage == 0) continue;
                const Pixel& colour = line_colours[strokes_(x, y) & 3U];
                for (std::size_t i = 0; i < 3; ++i) {
                    pixels(x, y)[i] = static_cast<std::uint8_t>(
                        (pixels(x, y)[i] * (255 - coverage) + colour[i] * coverage) / 255);
                }
            }
        });
    }

private:
    /// Draws part of a curved move by bisecting it. `chord_error` bounds the curve's distance from
    /// the chord between its `ends`, in pixels.
    void draw_curve(std::size_t move, Span times, const std::array<Vec3, 2>& ends,
                    double chord_error, LineKind kind) {
        if (chord_error <= max_chord_error_pixels) return draw_line(ends[0], ends[1], kind);
        const Vec3 low = ends[0].cwiseMin(ends[1]).array() - chord_error;
        const Vec3 high = ends[0].cwiseMax(ends[1]).array() + chord_error;
        const Size size = strokes_.size();
        if (high.x() < 0 || high.y() < 0 || low.x() > size.width || low.y() > size.height) return;
        const double time = (times.from + times.to) / 2;
        const Vec3 middle = picture_.camera().project(path_.pose_of(move, time).tip);
        draw_curve(move, {times.from, time}, {ends[0], middle}, chord_error / 4, kind);
        draw_curve(move, {time, times.to}, {middle, ends[1]}, chord_error / 4, kind);
    }

    /// Draws a line between two projected points, one column or row of pixels at a time.
    void draw_line(const Vec3& from, const Vec3& to, LineKind kind) {
        const Span visible = visible_span(from, to, strokes_.size());
        if (visible.from > visible.to) return;
        const Vec3 delta = to - from;
        const int along = std::abs(delta.x()) >= std::abs(delta.y()) ? 0 : 1;
        if (delta[along] == 0) return;
        const double half_width = (kind == LineKind::marked ? 1.2 : 0.55) * delta.head<2>().norm() /
                                  std::abs(delta[along]);
        const auto [first, last] = std::minmax(
            {from[along] + visible.from * delta[along], from[along] + visible.to * delta[along]});
        for (auto step = static_cast<int>(std::ceil(first - 0.5)); step + 0.5 <= last; ++step) {
            const Vec3 point = from + (step + 0.5 - from[along]) / delta[along] * delta;
            const double middle = point[1 - along];
            for (auto side = static_cast<int>(std::floor(middle - half_width));
                 side < middle + half_width; ++side) {
                const double coverage =
                    std::min(half_width + 0.5 - std::abs(side + 0.5 - middle), 1.0);
                stroke(along == 0 ? step : side, along == 0 ? side : step, point.z(), coverage,
                       kind);
            }
        }
    }

    void stroke(int x, int y, double depth, double coverage, LineKind kind) {
        if (!strokes_.contains(x, y) || coverage <= 0) return;
        // The tip runs exactly on the floor that it cuts, so the depth test needs a bias. It is
        // larger on a slanting floor, whose depth varies across one pixel.
        const Fragment& behind = picture_.fragments()(x, y);
        const double depth_bias = 1.5 / std::max(std::abs(behind.normal.z()), 0.15F);
        const bool hidden = behind.is_hit() && depth > behind.depth + depth_bias;
        if (hidden && kind != LineKind::marked) return;
        const double strength = coverage * (hidden ? 90 : kind == LineKind::marked ? 255 : 215);
        const auto value = static_cast<std::uint16_t>(static_cast<unsigned>(strength) << 2U |
                                                      static_cast<unsigned>(kind));
        const std::atomic_ref<std::uint16_t> kept(strokes_(x, y));
        for (std::uint16_t old = kept; old < value && !kept.compare_exchange_weak(old, value);) {
        }
    }

    const Picture& picture_;
    const Toolpath& path_;
    /// Each pixel has its coverage in the upper bits, and its LineKind in the lowest two.
    Image<std::uint16_t> strokes_;
};

template <class Draw>
void for_moves(MoveRange range, Progress& progress, const Draw& draw) {
    const Chunks chunks{range.last - range.first, moves_per_task};
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        progress.check();
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i) draw(range.first + i);
    });
}

}  // namespace

Image<Pixel> with_path(const Picture& picture, const PathLines& lines, Progress& progress) {
    Image<Pixel> pixels = picture.pixels();
    if (!lines.path || (lines.shown.is_empty() && lines.marked.is_empty())) return pixels;
    LineLayer layer(picture, *lines.path);
    for_moves(lines.shown, progress, [&](std::size_t move) {
        const bool rapid = lines.path->moves[move].kind == MoveKind::rapid;
        if (lines.rapids || !rapid) layer.draw_move(move, rapid ? LineKind::rapid : LineKind::feed);
    });
    for_moves(lines.marked, progress,
              [&](std::size_t move) { layer.draw_move(move, LineKind::marked); });
    layer.blend_into(pixels);
    return pixels;
}

}  // namespace millfield
