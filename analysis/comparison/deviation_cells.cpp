#include "analysis/comparison/deviation_cells.hpp"

#include <bitset>

#include "core/support/parallel.hpp"
#include "octree/cull_list.hpp"

namespace millfield {
namespace {

/// A cell that can be divided is, after this many steps. Fewer divide plain faces that a few more
/// would have settled, and more are wasted on every level above a detailed one.
constexpr std::size_t effort_in_large_cell = 32;
/// Narrower cells, in grains, are not worth a task for each child.
constexpr double grains_for_tasks = 16;

/// A cell of the workpiece's tree, or one within a leaf, or one beside the stock.
struct Tract {
    Cell cell;
    /// Only the part of the cell within these counts.
    Box limits;
    const Branch* branch = nullptr;
    bool is_air = false;
    std::span<const SweepId> sweeps{};
    /// The list of the leaf that it lies in, which outlives `sweeps`.
    LeafList listed{};
    /// For each Sought, whether a larger cell has settled it.
    std::bitset<4> settled{};
    double share = 0;

    [[nodiscard]] Box box() const { return limits.intersection(cell.box()); }
};

class FaultCellFinder {
public:
    FaultCellFinder(const Workpiece& part, const Mesh& design, double tolerance, Progress& progress)
        : part_(part),
          design_(design),
          tolerance_(tolerance),
          grain_(grain_of(part, design)),
          core_(design.bounds().min().array() + tolerance,
                design.bounds().max().array() - tolerance),
          progress_(progress) {}

    [[nodiscard]] std::vector<FaultCell> all() const {
        std::vector<FaultCell> found = within({.cell = part_.root_cell(),
                                               .limits = part_.bounds(),
                                               .branch = &part_.root(),
                                               .share = 1});
        for (const Box& box : beside_stock()) {
            const std::vector<FaultCell> more = within(
                {.cell = {box.min(), box.sizes().maxCoeff()}, .limits = box, .is_air = true});
            found.insert(found.end(), more.begin(), more.end());
        }
        return found;
    }

private:
    /// Up to six boxes that hold what a gouge may have outside the stock's bounds.
    [[nodiscard]] std::vector<Box> beside_stock() const {
        std::vector<Box> boxes;
        Box rest = core_;
        for (int axis = 0; axis < 3 && !rest.isEmpty(); ++axis) {
            Box below = rest;
            Box above = rest;
            below.max()[axis] = std::min(rest.max()[axis], part_.bounds().min()[axis]);
            above.min()[axis] = std::max(rest.min()[axis], part_.bounds().max()[axis]);
            for (const Box& box : {below, above}) {
                if (box.sizes()[axis] > 0) boxes.push_back(box);
            }
            rest.min()[axis] = std::max(rest.min()[axis], below.max()[axis]);
            rest.max()[axis] = std::min(rest.max()[axis], above.min()[axis]);
        }
        return boxes;
    }

    [[nodiscard]] std::vector<FaultCell> within(const Tract& tract) const {
        FaultSearch search(part_, design_, progress_);
        std::vector<FaultCell> found;
        visit(tract, search, found);
        return found;
    }

    void visit(Tract tract, FaultSearch& search, std::vector<FaultCell>& found) const {
        const bool done = tract.box().sizes().minCoeff() <= 0 ||
                          (tract.branch == nullptr && settle(tract, search, found));
        const bool in_parallel = !done && tract.cell.side > grains_for_tasks * grain_;
        if (!done) divide(tract, in_parallel, search, found);
        if (!in_parallel && tract.share > 0) progress_.advance(tract.share);
    }

    /// Searches a cell for each kind of fault that it may hold, and returns whether that settled
    /// them all.
    bool settle(Tract& tract, FaultSearch& search, std::vector<FaultCell>& found) const {
        const Box box = tract.box();
        const Overlap stocked = tract.is_air ? Overlap::none : overlap(part_.stock(), box);
        tract.is_air = stocked == Overlap::none;
        const bool at_face = stocked == Overlap::part;
        const bool may_gouge = core_.intersects(box);
        const std::array<bool, 4> possible = {!tract.is_air,
                                              may_gouge && !tract.is_air && !tract.sweeps.empty(),
                                              may_gouge && at_face, may_gouge && tract.is_air};
        bool all_settled = true;
        for (std::size_t i = 0; i < possible.size(); ++i) {
            if (!possible[i] || tract.settled[i]) continue;
            const auto sought = static_cast<Sought>(i);
            tract.settled[i] = settle_one(tract, {box, sought, {}, at_face}, search, found);
            all_settled &= tract.settled[i];
        }
        return all_settled;
    }

    bool settle_one(const Tract& tract, SearchBox site, FaultSearch& search,
                    std::vector<FaultCell>& found) const {
        if (site.sought <= Sought::swept) site.sweeps = tract.sweeps;
        const bool finest = tract.cell.side <= grain_;
        const FaultSearch::Result result =
            search.find(site, tolerance_, finest ? SIZE_MAX : effort_in_large_cell);
        if (!result.witness) return !result.gave_up;
        const Vec3& point = result.witness->point;
        const double radius = (point - site.box.min()).cwiseMax(site.box.max() - point).norm();
        const bool all_fault = site.sweeps.empty() && !site.at_stock_face &&
                               result.witness->depth - radius > tolerance_;
        if (!finest && !all_fault) return false;
        site.box = result.extent;
        const bool swept = !std::exchange(site.sweeps, {}).empty();
        found.push_back({site, *result.witness, swept ? tract.listed : LeafList()});
        return true;
    }

    /// The children's sweeps may refer to `sifted`.
    std::array<Tract, 8> children_of(const Tract& parent, std::array<CulledList, 8>& culled) const {
        std::array<Tract, 8> children;
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            Tract& child = children[i] = parent;
            child.cell = parent.cell.child(i);
            if (!child.box().isEmpty()) boxes[i] = child.box();
            if (parent.branch == nullptr) continue;
            child.branch = parent.branch->branches[i].get();
            child.is_air = parent.branch->is_empty(i);
            child.listed = parent.branch->sweeps_of(i);
            child.listed.unpack(culled[i].sweeps);
            child.sweeps = culled[i].sweeps;
        }
        if (parent.is_air || parent.sweeps.empty()) return children;
        culled = cull_list(part_.sweeps(), parent.sweeps, boxes);
        for (unsigned i = 0; i < 8; ++i) {
            children[i].is_air = culled[i].emptied;
            children[i].sweeps = culled[i].sweeps;
        }
        return children;
    }

    void divide(const Tract& parent, bool in_parallel, FaultSearch& search,
                std::vector<FaultCell>& found) const {
        std::array<CulledList, 8> culled;
        std::array<Tract, 8> children = children_of(parent, culled);
        for (Tract& child : children) child.share = in_parallel ? parent.share / 8 : 0;
        if (!in_parallel) {
            for (const Tract& child : children) visit(child, search, found);
            return;
        }
        std::array<std::vector<FaultCell>, 8> parts;
        parallel_for(8, [&](std::size_t i) { parts[i] = within(children[i]); });
        for (const std::vector<FaultCell>& part : parts)
            found.insert(found.end(), part.begin(), part.end());
    }

    const Workpiece& part_;
    const Mesh& design_;
    double tolerance_;
    double grain_;
    /// Holds every gouge.
    Box core_;
    Progress& progress_;
};

}  // namespace

/// The time for a surface that is all out of tolerance goes with the inverse square of this.
double grain_of(const Workpiece& part, const Mesh& design) {
    const double size = std::max(part.root_cell().side, design.bounds().sizes().maxCoeff());
    return std::clamp(0.5, size / 512, size / 128);
}

std::vector<FaultCell> find_fault_cells(const Workpiece& part, const Mesh& design, double tolerance,
                                        Progress& progress) {
    return FaultCellFinder(part, design, tolerance, progress).all();
}

}  // namespace millfield
