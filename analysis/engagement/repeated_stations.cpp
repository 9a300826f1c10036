#include "analysis/engagement/repeated_stations.hpp"

#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// With fewer stations the proof costs more than it can save.
constexpr std::size_t fewest_to_prove = 4;
/// Around all that may end an invariant stretch.
constexpr double clearance = 1e-4;

/// The space that a cutter passes through on a level line, and where something across it changes.
class Corridor {
public:
    Corridor(const Sweep& move, const CutterOutline& cutter, const Box& stock, std::size_t count)
        : start_(move.start),
          length_((move.end - move.start).norm()),
          along_((move.end - move.start) / length_),
          across_(Vec3::UnitZ().cross(along_)),
          radius_(cutter.radius + clearance),
          top_(cutter.top),
          stock_(stock),
          changes_(count + 2, 0) {}

    /// From the share `from` of the move to the share `to`, and no higher or lower than the stock.
    [[nodiscard]] Box box_between(double from, double to) const {
        Box box =
            Box(Vec3(start_ + from * length_ * along_)).extend(start_ + to * length_ * along_);
        box = {box.min() - Vec3(radius_, radius_, 0), box.max() + Vec3(radius_, radius_, top_)};
        box.min().z() = std::max(box.min().z(), stock_.min().z());
        box.max().z() = std::min(box.max().z(), stock_.max().z());
        return box;
    }

    void add_sweep(const Sweep& sweep) {
        const Box bounds = sweep.bounds();
        if (!bounds.intersects(whole_)) return;
        if (sweep.type.is_tilted()) {
            return block(offset_of(bounds.center(), along_),
                         along_.cwiseAbs().dot(bounds.sizes()) / 2);
        }
        const double reach = sweep.profile.radius + sweep.type.chord_error;
        const Vec3 travel = sweep.end - sweep.start;
        const Vec3 middle = sweep.start + travel / 2;
        if (std::abs(offset_of(middle, across_)) >
            std::abs(across_.dot(travel)) / 2 + reach + radius_)
            return;
        if (sweep.type.chord_error > 0 || travel.cross(along_).norm() > rounding_noise)
            return block(offset_of(middle, along_), std::abs(along_.dot(travel)) / 2 + reach);
        block(offset_of(sweep.start, along_), reach);
        block(offset_of(sweep.end, along_), reach);
    }

    /// An emptied cell lists nothing, but its neighbours list the sweeps that bound it.
    void add_leaves(const SweepTable& table, const Branch& branch, const Cell& cell) {
        for (unsigned i = 0; i < 8; ++i) {
            const Cell child = cell.child(i);
            const Box box = child.box();
            if (!box.intersects(whole_) ||
                std::abs(offset_of(box.center(), across_)) > radius_ + child.side)
                continue;
            if (branch.branches[i]) add_leaves(table, *branch.branches[i], child);
            for (const SweepId id : branch.sweeps_of(i).ids()) add_sweep(table[id]);
        }
    }

    /// Whether the stock's own faces are out of reach, or run along the move.
    [[nodiscard]] bool is_plain(const Stock& stock, const Box& part) const {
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
        const auto share = [&](std::size_t i) {
            return static_cast<double>(i) / static_cast<double>(count);
        };
        std::vector<bool> same(count);
        int blocking = changes_[0];
        for (std::size_t i = 1; i < count; ++i) {
            blocking += changes_[i];
            same[i] = blocking == 0 && is_plain(stock, box_between(share(i), share(i + 1)));
        }
        return same;
    }

    [[nodiscard]] const Box& whole() const { return whole_; }

private:
    [[nodiscard]] double offset_of(const Vec3& point, const Vec3& way) const {
        return way.dot(point - start_);
    }

    /// Something changes within `half` of this distance along the move.
    void block(double distance, double half) {
        const auto count = static_cast<double>(changes_.size() - 2);
        const auto interval_at = [&](double place) {
            return static_cast<std::size_t>(std::clamp(place, 0.0, count));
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
    /// For the way up to each station, how many more things block it than the way before.
    std::vector<int> changes_;
};

}  // namespace

std::vector<bool> repeated_stations(const Toolpath& path, std::size_t move, std::size_t count,
                                    const CutterOutline& cutter, const Workpiece& before,
                                    RecentSweeps& recent) {
    const SweepTable& table = before.sweeps();
    const SweepId own = table.of_moves(move, move).first;
    const SweepType& type = table.type_of(own);
    if (count < fewest_to_prove || type.is_tilted() || !type.level || path.bend_rad_of(move) != 0)
        return std::vector<bool>(count);
    Corridor corridor(table[own], cutter, before.bounds(), count);
    std::vector<SweepId> near;
    recent.add_near(corridor.whole(), own, near);
    for (const SweepId id : near) corridor.add_sweep(table[id]);
    corridor.add_leaves(table, before.root(), before.root_cell());
    return corridor.repeats(before.stock());
}

}  // namespace millfield
