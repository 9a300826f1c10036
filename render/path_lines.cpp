#include "render/path_lines.hpp"

#include <atomic>

#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr std::size_t moves_per_task = 8192;
/// Curves are followed to within this many pixels.
constexpr double flatness = 0.2;

enum class Ink : std::uint8_t { feed, rapid, marked };
constexpr std::array<Pixel, 3> inks = {{{20, 100, 220}, {235, 125, 20}, {225, 25, 115}}};

/// The share of a line that lies within `size` and a little beyond.
Span visible_share(const Vec3& from, const Vec3& to, Size size) {
    constexpr double margin = 3;
    Span share{0, 1};
    for (int axis = 0; axis < 2; ++axis) {
        const double way = to[axis] - from[axis] + 1e-100;
        const double low = (-margin - from[axis]) / way;
        const double high = ((axis == 0 ? size.width : size.height) + margin - from[axis]) / way;
        share = {std::max(share.from, std::min(low, high)),
                 std::min(share.to, std::max(low, high))};
    }
    return share;
}

/// Each pixel keeps the strongest stroke that it gets, so their order does not matter.
class Sheet {
public:
    Sheet(const Picture& picture, const Toolpath& path)
        : picture_(picture), path_(path), strokes_(picture.camera().size(), 0) {}

    void draw_move(std::size_t move, Ink ink) {
        if (path_.moves[move].start_unknown) return;
        const Camera& camera = picture_.camera();
        const Vec3 from = camera.project(path_.start_of(move));
        const Vec3 to = camera.project(path_.moves[move].end);
        const double bend = path_.bend_rad_of(move);
        if (bend == 0) return draw_line(from, to, ink);
        const double stray = bend * path_.length_of(move) / (4 * camera.mm_per_pixel());
        draw_curve(move, {0, 1}, {from, to}, stray, ink);
    }

    void print_on(Image<Pixel>& pixels) const {
        parallel_for(pixels.size().height, [&](std::size_t row) {
            const int y = static_cast<int>(row);
            for (int x = 0; x < pixels.size().width; ++x) {
                const int cover = strokes_(x, y) >> 2U;
                if (cover == 0) continue;
                const Pixel& ink = inks[strokes_(x, y) & 3U];
                for (std::size_t i = 0; i < 3; ++i) {
                    pixels(x, y)[i] = static_cast<std::uint8_t>(
                        (pixels(x, y)[i] * (255 - cover) + ink[i] * cover) / 255);
                }
            }
        });
    }

private:
    /// `stray` bounds the curve's distance from its chord, in pixels.
    void draw_curve(std::size_t move, Span times, const std::array<Vec3, 2>& ends, double stray,
                    Ink ink) {
        if (stray <= flatness) return draw_line(ends[0], ends[1], ink);
        const Vec3 low = ends[0].cwiseMin(ends[1]).array() - stray;
        const Vec3 high = ends[0].cwiseMax(ends[1]).array() + stray;
        const Size size = strokes_.size();
        if (high.x() < 0 || high.y() < 0 || low.x() > size.width || low.y() > size.height) return;
        const double time = (times.from + times.to) / 2;
        const Vec3 middle = picture_.camera().project(path_.pose_of(move, time).tip);
        draw_curve(move, {times.from, time}, {ends[0], middle}, stray / 4, ink);
        draw_curve(move, {time, times.to}, {middle, ends[1]}, stray / 4, ink);
    }

    void draw_line(const Vec3& from, const Vec3& to, Ink ink) {
        const Span share = visible_share(from, to, strokes_.size());
        if (share.from > share.to) return;
        const Vec3 way = to - from;
        const int along = std::abs(way.x()) >= std::abs(way.y()) ? 0 : 1;
        if (way[along] == 0) return;
        const double half_width =
            (ink == Ink::marked ? 1.2 : 0.55) * way.head<2>().norm() / std::abs(way[along]);
        const auto [first, last] = std::minmax(
            {from[along] + share.from * way[along], from[along] + share.to * way[along]});
        for (auto step = static_cast<int>(std::ceil(first - 0.5)); step + 0.5 <= last; ++step) {
            const Vec3 point = from + (step + 0.5 - from[along]) / way[along] * way;
            const double middle = point[1 - along];
            for (auto side = static_cast<int>(std::floor(middle - half_width));
                 side < middle + half_width; ++side) {
                const double cover =
                    std::min(half_width + 0.5 - std::abs(side + 0.5 - middle), 1.0);
                stroke(along == 0 ? step : side, along == 0 ? side : step, point.z(), cover, ink);
            }
        }
    }

    void stroke(int x, int y, double depth, double cover, Ink ink) {
        if (!strokes_.contains(x, y) || cover <= 0) return;
        // The tip runs along the floor that it makes, and a slanting floor is deep across a pixel.
        const Fragment& behind = picture_.fragments()(x, y);
        const double leeway = 1.5 / std::max(std::abs(behind.normal.z()), 0.15F);
        const bool hidden = behind.is_hit() && depth > behind.depth + leeway;
        if (hidden && ink != Ink::marked) return;
        const double strength = cover * (hidden ? 90 : ink == Ink::marked ? 255 : 215);
        const auto value = static_cast<std::uint16_t>(static_cast<unsigned>(strength) << 2U |
                                                      static_cast<unsigned>(ink));
        const std::atomic_ref<std::uint16_t> kept(strokes_(x, y));
        for (std::uint16_t old = kept; old < value && !kept.compare_exchange_weak(old, value);) {
        }
    }

    const Picture& picture_;
    const Toolpath& path_;
    /// The cover in the upper bits, and the ink in the lowest two.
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
    Sheet sheet(picture, *lines.path);
    for_moves(lines.shown, progress, [&](std::size_t move) {
        const bool rapid = lines.path->moves[move].kind == MoveKind::rapid;
        if (lines.rapids || !rapid) sheet.draw_move(move, rapid ? Ink::rapid : Ink::feed);
    });
    for_moves(lines.marked, progress,
              [&](std::size_t move) { sheet.draw_move(move, Ink::marked); });
    sheet.print_on(pixels);
    return pixels;
}

}  // namespace millfield
