#include "analysis/engagement/repeated_stations.hpp"

#include "octree/walk.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// With fewer stations the proof costs more than it can save.
constexpr std::size_t min_stations_to_prove = 4;
/// The cutter is taken to be wider by this, in mm, so that rounding hides nothing that it just
/// touches.
constexpr double corridor_margin = 1e-4;

/// The space that a cutter passes through on a level line. It notes the intervals between stations
/// in which the material's cross-section may change.
class MoveCorridor {
public:
    MoveCorridor(const Sweep& move, const CutterOutline& cutter, const Box& stock,
                 std::size_t count)
        : start_(move.start),
          length_((move.end - move.start).norm()),
          along_((move.end - move.start) / length_),
          across_(Vec3::UnitZ().cross(along_)),
          radius_(cutter.radius + corridor_margin),
          top_(cutter.top),
          stock_(stock),
          changes_(count + 2, 0) {}

    /// A box around the cutter between two fractions of the move, no higher or lower than the
    /// stock.
    [[nodiscard]] Box box_between(double from, double to) const {
        Box box =
            Box(Vec3(start_ + from * length_ * along_)).extend(start_ + to * length_ * along_);
        box = {box.min() - Vec3(radius_, radius_, 0), box.max() + Vec3(radius_, radius_, top_)};
        box.min().z() = std::max(box.min().z(), stock_.min().z());
        box.max().z() = std::min(box.max().z(), stock_.max().z());
        return box;
    }

    /// A straight sweep along the move changes the cross-section only at its ends, and any other
    /// does so wherever it is.
    void add_sweep(const Sweep& sweep) {
        const Box bounds = sweep.bounds();
        if (!bounds.intersects(whole_)) return;
        if (sweep.type.is_tilted()) {
            return mark_change(offset_of(bounds.center(), along_),
                               along_.cwiseAbs().dot(bounds.sizes()) / 2);
        }
        const double reach = sweep.profile.radius + sweep.type.chord_error;
        const Vec3 travel = sweep.end - sweep.start;
        const Vec3 middle = sweep.start + travel / 2;
        if (std::abs(offset_of(middle, across_)) >
            std::abs(across_.dot(travel)) / 2 + reach + radius_)
            return;
        if (sweep.type.chord_error > 0 || travel.cross(along_).norm() > rounding_noise)
            return mark_change(offset_of(middle, along_), std::abs(along_.dot(travel)) / 2 + reach);
        mark_change(offset_of(sweep.start, along_), reach);
        mark_change(offset_of(sweep.end, along_), reach);
    }

    /// Adds the sweeps of the leaves in the corridor. An emptied cell lists none, but its
    /// neighbours list those that bound it.
    void add_leaves(const Workpiece& part) {
        std::vector<SweepId> ids;
        walk_octree(part.root_node(), [&](const OctreeNode& node) {
            const Box box = node.cell.box();
            if (!box.intersects(whole_) ||
                std::abs(offset_of(box.center(), across_)) > radius_ + node.cell.side)
                return WalkStep::skip;
            if (node.is_branch()) return WalkStep::descend;
            node.sweeps.unpack(ids);
            for (const SweepId id : ids) add_sweep(part.sweeps()[id]);
            return WalkStep::skip;
        });
    }

    /// Whether the stock's own faces are outside `part` of the corridor, or run along the move.
    [[nodiscard]] bool is_stock_uniform(const Stock& stock, const Box& part) const {
        for (int axis = 0; axis < 2; ++axis) {
            if (along_[axis] != 0 &&
                (part.min()[axis] < stock_.min()[axis] || part.max()[axis] > stock_.max()[axis]))
                return false;
        }
        const Box inside = part.intersection(stock_);
        return inside.isEmpty() || overlap(stock, inside) == Overlap::whole;
    }

    [[nodiscard]] std::vector<bool> repeats(const Stock& stock) const {
        const std::size_t count = changes_.size() - 2;
        const auto fraction = [&](std::size_t i) {
            return static_cast<double>(i) / static_cast<double>(count);
        };
        std::vector<bool> same(count);
        int changes = changes_[0];
        for (std::size_t i = 1; i < count; ++i) {
            changes += changes_[i];
            same[i] =
                changes == 0 && is_stock_uniform(stock, box_between(fraction(i), fraction(i + 1)));
        }
        return same;
    }

    [[nodiscard]] const Box& whole() const { return whole_; }

private:
    [[nodiscard]] double offset_of(const Vec3& point, const Vec3& direction) const {
        return direction.dot(point - start_);
    }

    /// Notes that the cross-section may change within `half` of this distance along the move.
    void mark_change(double distance, double half) {
        const auto count = static_cast<double>(changes_.size() - 2);
        const auto interval_at = [&](double position) {
            return static_cast<std::size_t>(std::clamp(position, 0.0, count));
        };
        ++changes_[interval_at((distance - half - radius_) / length_ * count)];
        --changes_[interval_at((distance + half + radius_) / length_ * count + 1)];
    }

    Vec3 start_;
    double length_;
    Vec3 along_;
    Vec3 across_;
    double radius_;
    double top_;
    Box stock_;
    Box whole_ = box_between(0, 1);
    /// A difference array: the sum up to entry i is the number of changes that the cutter meets on
    /// its way to station i.
    std::vector<int> changes_;
};

}  // namespace

std::vector<bool> repeated_stations(const Toolpath& path, std::size_t move, std::size_t count,
                                    const CutterOutline& cutter, const Workpiece& before,
                                    RecentSweeps& recent) {
    const SweepTable& table = before.sweeps();
    const SweepId own = table.of_moves(move, move).first;
    const SweepType& type = table.type_of(own);
    if (count < min_stations_to_prove || type.is_tilted() || !type.level ||
        path.bend_rad_of(move) != 0)
        return std::vector<bool>(count);
    MoveCorridor corridor(table[own], cutter, before.bounds(), count);
    std::vector<SweepId> nearby;
    recent.add_near(corridor.whole(), own, nearby);
    for (const SweepId id : nearby) corridor.add_sweep(table[id]);
    corridor.add_leaves(before);
    return corridor.repeats(before.stock());
}

}  // namespace millfield
