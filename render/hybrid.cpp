#include "render/hybrid.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "core/support/assert.hpp"
#include "octree/cull_list.hpp"
#include "octree/walk.hpp"
#include "render/footprint.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// A leaf is divided only if it covers this many rays. Culling a list costs about as much as
/// marching them through it, and with far fewer, the rays of one pixel would keep a cell dividing.
constexpr int min_rays_to_divide = 200;
/// A leaf is not divided below this side, in mm, where bounds in floats stop telling sweeps apart.
constexpr double min_cell_side = 1e-3;

/// A node of the walk: a cell of the octree, or a piece of a leaf that has been divided further.
struct CastCell {
    OctreeNode node;
    /// The cell's upper corner. It equals its neighbours' lower faces bit for bit, so that no ray
    /// passes between two cells.
    Vec3 high;
    /// Whether this is a piece of a leaf.
    bool is_piece = false;
    /// The sweeps that may form surface here. A leaf gets them when it is visited.
    std::span<const SweepId> sweeps{};

    [[nodiscard]] CastCell child(unsigned index) const {
        CastCell result{node.child(index), high, !node.is_branch()};
        for (unsigned axis = 0; axis < 3; ++axis) {
            if ((index >> axis & 1U) == 0)
                result.high[axis] = node.cell.low[axis] + node.cell.side / 2;
        }
        return result;
    }
    [[nodiscard]] Box box() const { return {node.cell.low, high}; }
};

/// How far one ray has come, and the range of `intervals_` in which it has still to cross the
/// stock.
struct RayState {
    double reached = 0;
    std::uint32_t interval = 0;
    std::uint32_t end_interval = 0;

    [[nodiscard]] bool is_finished() const { return interval == end_interval; }
};

/// The state of one call of `cast_cells`.
class HybridCaster {
public:
    HybridCaster(const Workpiece& part, const Camera& camera, const RayBatch& batch,
                 std::span<const ClippedRay> clipped_rays)
        : part_(part),
          projector_(camera, batch.tile.rect, batch.per_pixel == 1 ? 0 : 0.5),
          clipped_rays_(clipped_rays),
          per_pixel_(batch.per_pixel),
          direction_(camera.direction()),
          order_(front_to_back(direction_.negative_axes)),
          unfinished_{batch.tile.rect},
          hits_(clipped_rays.size()),
          marcher_(slack_for(camera), Coherence::used) {
        rays_.reserve(clipped_rays.size());
        intervals_.reserve(clipped_rays.size());
        batch.tile.for_each(
            [&](int x, int y) { start_rays(x - unfinished_.rect.left, y - unfinished_.rect.top); });
        MILLFIELD_ASSERT(rays_.size() == clipped_rays.size());
    }

    std::vector<std::optional<Hit>> run() {
        const auto children = [this](const CastCell& parent, const auto& enter) -> bool {
            parent.node.is_branch() ? enter_children(parent, enter) : enter_pieces(parent, enter);
            return false;
        };
        if (!unfinished_.is_empty()) {
            walk_octree(
                CastCell{part_.root_node(), part_.root_cell().box().max()},
                [this](CastCell& cell) { return visit(cell); }, children);
        }
        return std::move(hits_);
    }

private:
    /// Finds where each ray of a pixel passes through the stock. The pixel is unfinished if any
    /// does.
    void start_rays(int column, int row) {
        first_ray_[row][column] = static_cast<std::uint16_t>(rays_.size());
        for (int i = 0; i < per_pixel_; ++i) {
            const ClippedRay& clipped = clipped_rays_[rays_.size()];
            const auto first = static_cast<std::uint32_t>(intervals_.size());
            find_stock_intervals(part_.stock(), clipped.ray, ray_intervals_);
            for (StockInterval interval : ray_intervals_) {
                interval.to = std::min(interval.to - skin, clipped.length);
                if (interval.from < interval.to) intervals_.push_back(interval);
            }
            rays_.push_back({0, first, static_cast<std::uint32_t>(intervals_.size())});
            if (!rays_.back().is_finished()) unfinished_.rows[row] |= 1U << column;
        }
    }

    /// Skips a cell that covers no unfinished pixel, and traces rays through a leaf unless it pays
    /// to divide that.
    WalkStep visit(CastCell& cell) {
        const Footprint footprint = projector_.of(cell.node.cell, unfinished_);
        if (footprint.is_empty()) return WalkStep::skip;
        if (cell.node.is_branch()) return WalkStep::descend;
        if (!cell.is_piece) {
            cell.node.sweeps.unpack(leaf_sweeps_);
            cell.sweeps = leaf_sweeps_;
        }
        if (pays_to_divide(cell, footprint)) return WalkStep::descend;
        trace_footprint(cell, footprint);
        return WalkStep::skip;
    }

    [[nodiscard]] bool pays_to_divide(const CastCell& leaf, const Footprint& footprint) const {
        return leaf.sweeps.size() > packet_width &&
               footprint.has_more_than(min_rays_to_divide / per_pixel_) &&
               leaf.node.cell.side > min_cell_side;
    }

    template <class Enter>
    void enter_children(const CastCell& parent, const Enter& enter) const {
        parent.node.prefetch_children();
        for (const unsigned index : order_.indices) {
            if (!parent.node.is_child_empty(index)) enter(parent.child(index));
        }
    }

    /// Divides a leaf into eight pieces, and culls its list for each. The paper instead tightens a
    /// leaf's footprint by moving test points to the surface, and must then grow it to close holes.
    /// Culling leaves no holes, and shortens the list as well.
    template <class Enter>
    void enter_pieces(const CastCell& leaf, const Enter& enter) const {
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            if (!projector_.of(leaf.node.cell.child(i), unfinished_).is_empty())
                boxes[i] = leaf.child(i).box();
        }
        const std::array<CulledList, 8> culled = cull_list(part_.sweeps(), leaf.sweeps, boxes);
        for (const unsigned index : order_.indices) {
            if (!boxes[index] || culled[index].emptied) continue;
            CastCell piece = leaf.child(index);
            piece.sweeps = culled[index].sweeps;
            enter(piece);
        }
    }

    void trace_footprint(const CastCell& leaf, const Footprint& footprint) {
        gathered_ = false;
        for (int row = footprint.top; row < footprint.bottom; ++row) {
            for (Tile::Row bits = footprint.rows[row]; bits != 0; bits &= bits - 1) {
                const int column = std::countr_zero(bits);
                bool is_finished = true;
                for (int i = 0; i < per_pixel_; ++i)
                    is_finished &= trace_in_leaf(first_ray_[row][column] + i, leaf);
                if (is_finished) unfinished_.rows[row] &= ~(1U << column);
            }
        }
    }

    /// Traces one ray through a leaf, and returns whether the ray is finished: it has hit material,
    /// or has left the stock.
    bool trace_in_leaf(std::size_t index, const CastCell& leaf) {
        RayState& state = rays_[index];
        const Ray& ray = clipped_rays_[index].ray;
        const Vec3 to_low = (leaf.node.cell.low - ray.origin).cwiseProduct(direction_.inverse);
        const Vec3 to_high = (leaf.high - ray.origin).cwiseProduct(direction_.inverse);
        const Span in_cell{to_low.cwiseMin(to_high).maxCoeff(),
                           to_low.cwiseMax(to_high).minCoeff()};
        if (in_cell.from >= in_cell.to) return state.is_finished();
        for (; !state.is_finished(); ++state.interval) {
            const StockInterval& interval = intervals_[state.interval];
            const Span span{std::max({in_cell.from, interval.from, state.reached}),
                            std::min(in_cell.to, interval.to)};
            if (span.from < span.to) {
                const MarchEnd end = march(leaf, ray, span);
                state.reached = end.distance;
                if (end.in_material) {
                    hits_[index] = hit_of(ray, interval, end);
                    state.interval = state.end_interval;
                    return true;
                }
            }
            if (interval.to > in_cell.to) return false;
        }
        return true;
    }

    MarchEnd march(const CastCell& leaf, const Ray& ray, Span span) {
        if (leaf.sweeps.empty()) return {.distance = span.from, .in_material = true};
        if (!std::exchange(gathered_, true))
            bundle_.gather(part_.sweeps(), leaf.sweeps, leaf.box());
        return marcher_.march(bundle_, ray, span);
    }

    const Workpiece& part_;
    CellProjector projector_;
    std::span<const ClippedRay> clipped_rays_;
    int per_pixel_;
    RayDirection direction_;
    FixedOrder order_;

    /// The pixels that have a ray which is not yet finished.
    Tile unfinished_;
    /// For each pixel, the index of its first ray.
    std::array<std::array<std::uint16_t, Tile::side>, Tile::side> first_ray_{};
    std::vector<RayState> rays_;
    std::vector<StockInterval> intervals_;
    std::vector<StockInterval> ray_intervals_;
    std::vector<std::optional<Hit>> hits_;

    std::vector<SweepId> leaf_sweeps_;
    Bundle bundle_;
    /// Whether `bundle_` has the present leaf. It is gathered only once a ray needs it.
    bool gathered_ = false;
    RayMarcher marcher_;
};

}  // namespace

std::vector<std::optional<Hit>> cast_cells(const Workpiece& part, const Camera& camera,
                                           const RayBatch& batch,
                                           std::span<const ClippedRay> clipped_rays) {
    return HybridCaster(part, camera, batch, clipped_rays).run();
}

}  // namespace millfield
