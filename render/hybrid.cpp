#include "render/hybrid.hpp"

#include "octree/cull_list.hpp"
#include "render/footprint.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// Sifting a list costs about as much as walking this many rays through it. Far below it, the
/// samples of one pixel keep a cell dividing for nothing.
constexpr int fewest_rays_to_divide = 200;
/// Bounds in floats stop telling sweeps apart near here.
constexpr double smallest_side = 1e-3;

/// A cell, with upper faces that are bit for bit its neighbours' lower ones, so that no ray passes
/// between two.
struct Cube {
    Cell cell;
    Vec3 high;

    [[nodiscard]] Cube child(unsigned index) const {
        Cube part{cell.child(index), high};
        for (unsigned axis = 0; axis < 3; ++axis) {
            if ((index >> axis & 1U) == 0) part.high[axis] = cell.low[axis] + cell.side / 2;
        }
        return part;
    }
    [[nodiscard]] Box box() const { return {cell.low, high}; }
};

/// How far one ray has come, and which of its passages through the stock are left.
struct Progression {
    double reached = 0;
    std::uint32_t interval = 0;
    std::uint32_t last_interval = 0;

    [[nodiscard]] bool is_over() const { return interval == last_interval; }
};

class CellCaster {
public:
    CellCaster(const Workpiece& part, const Camera& camera, const RayBatch& beam,
               std::span<const ClippedRay> windows)
        : part_(part),
          projector_(camera, beam.tile.region, beam.per_pixel == 1 ? 0 : 0.5),
          windows_(windows),
          per_pixel_(beam.per_pixel),
          heading_(camera.direction()),
          open_{beam.tile.region},
          hits_(windows.size()),
          marcher_(slack_for(camera)) {
        rays_.reserve(windows.size());
        intervals_.reserve(windows.size());
        beam.tile.for_each(
            [&](int x, int y) { open_pixel(x - open_.region.left, y - open_.region.top); });
    }

    std::vector<std::optional<Hit>> run() {
        const Cell& root = part_.root_cell();
        if (!open_.is_empty()) draw_branch(part_.root(), {root, root.low.array() + root.side});
        return std::move(hits_);
    }

private:
    void open_pixel(int column, int row) {
        first_ray_[row][column] = static_cast<std::uint16_t>(rays_.size());
        for (int i = 0; i < per_pixel_; ++i) {
            const ClippedRay& window = windows_[rays_.size()];
            const auto first = static_cast<std::uint32_t>(intervals_.size());
            find_stock_intervals(part_.stock(), window.ray, found_);
            for (StockInterval interval : found_) {
                interval.to = std::min(interval.to - skin, window.length);
                if (interval.from < interval.to) intervals_.push_back(interval);
            }
            rays_.push_back({0, first, static_cast<std::uint32_t>(intervals_.size())});
            if (!rays_.back().is_over()) open_.rows[row] |= 1U << column;
        }
    }

    void draw_branch(const Branch& branch, const Cube& cube) {
        for (unsigned i = 0; i < 8; ++i) {
            __builtin_prefetch(branch.branches[i]
                                   ? static_cast<const void*>(&branch.branches[i]->words)
                                   : branch.sweeps_of(i).address());
        }
        for (unsigned i = 0; i < 8; ++i) {
            const unsigned index = i ^ heading_.negative_axes;
            if (branch.is_empty(index)) continue;
            const Cube child = cube.child(index);
            const Footprint print = projector_.of(child.cell, open_);
            if (print.is_empty()) continue;
            if (const Branch* deeper = branch.branches[index].get()) {
                draw_branch(*deeper, child);
            } else {
                branch.sweeps_of(index).unpack(listed_);
                draw_leaf(listed_, child, print);
            }
        }
    }

    [[nodiscard]] bool pays_to_divide(std::size_t sweeps, const Footprint& print,
                                      const Cell& cell) const {
        return sweeps > packet_width && print.has_more_than(fewest_rays_to_divide / per_pixel_) &&
               cell.side > smallest_side;
    }

    /// The paper tightens a leaf's region by moving test points to the surface, and must then grow
    /// it to close holes. Dividing the leaf by proof leaves none, and shortens its list as well.
    void divide(std::span<const SweepId> sweeps, const Cube& cube) {
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            if (!projector_.of(cube.cell.child(i), open_).is_empty())
                boxes[i] = cube.child(i).box();
        }
        const std::array<CulledList, 8> parts = cull_list(part_.sweeps(), sweeps, boxes);
        for (unsigned i = 0; i < 8; ++i) {
            const unsigned index = i ^ heading_.negative_axes;
            if (!boxes[index] || parts[index].emptied) continue;
            const Cube child = cube.child(index);
            draw_leaf(parts[index].sweeps, child, projector_.of(child.cell, open_));
        }
    }

    void draw_leaf(std::span<const SweepId> sweeps, const Cube& cube, const Footprint& print) {
        if (pays_to_divide(sweeps.size(), print, cube.cell)) return divide(sweeps, cube);
        gathered_ = false;
        for (int row = print.top; row < print.bottom; ++row) {
            for (Tile::Row bits = print.rows[row]; bits != 0; bits &= bits - 1) {
                const int column = std::countr_zero(bits);
                bool over = true;
                for (int i = 0; i < per_pixel_; ++i)
                    over &= cross(first_ray_[row][column] + i, sweeps, cube);
                if (over) open_.rows[row] &= ~(1U << column);
            }
        }
    }

    /// Takes one ray through a leaf, and returns whether its way is over.
    bool cross(std::size_t index, std::span<const SweepId> sweeps, const Cube& cube) {
        Progression& way = rays_[index];
        const Ray& ray = windows_[index].ray;
        const Vec3 to_low = (cube.cell.low - ray.origin).cwiseProduct(heading_.inverse);
        const Vec3 to_high = (cube.high - ray.origin).cwiseProduct(heading_.inverse);
        const Span within{to_low.cwiseMin(to_high).maxCoeff(), to_low.cwiseMax(to_high).minCoeff()};
        if (within.from >= within.to) return way.is_over();
        for (; !way.is_over(); ++way.interval) {
            const StockInterval& interval = intervals_[way.interval];
            const Span span{std::max({within.from, interval.from, way.reached}),
                            std::min(within.to, interval.to)};
            if (span.from < span.to) {
                const MarchEnd end = march(sweeps, cube, ray, span);
                way.reached = end.distance;
                if (end.in_material) {
                    hits_[index] = hit_of(ray, interval, end);
                    way.interval = way.last_interval;
                    return true;
                }
            }
            if (interval.to > within.to) return false;
        }
        return true;
    }

    MarchEnd march(std::span<const SweepId> sweeps, const Cube& cube, const Ray& ray, Span span) {
        if (sweeps.empty()) return {.distance = span.from, .in_material = true};
        if (!std::exchange(gathered_, true)) bundle_.gather(part_.sweeps(), sweeps, cube.box());
        return marcher_.march(bundle_, ray, span);
    }

    const Workpiece& part_;
    Projector projector_;
    std::span<const ClippedRay> windows_;
    int per_pixel_;
    RayDirection heading_;

    /// The pixels that have a ray still on its way.
    Tile open_;
    std::array<std::array<std::uint16_t, Tile::side>, Tile::side> first_ray_{};
    std::vector<Progression> rays_;
    std::vector<StockInterval> intervals_;
    std::vector<StockInterval> found_;
    std::vector<std::optional<Hit>> hits_;

    std::vector<SweepId> listed_;
    Bundle bundle_;
    bool gathered_ = false;
    RayMarcher marcher_;
};

}  // namespace

std::vector<std::optional<Hit>> cast_cells(const Workpiece& part, const Camera& camera,
                                           const RayBatch& beam,
                                           std::span<const ClippedRay> windows) {
    return CellCaster(part, camera, beam, windows).run();
}

}  // namespace millfield
