#include "analysis/collisions/penetration.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/collisions/stock_planes.hpp"
#include "octree/cull_list.hpp"

namespace millfield {
namespace {

/// More rounds of a game seldom clear a cell, and fewer leave seams between sweeps undecided.
constexpr int most_rounds = 6;
/// A leaf is divided while more than this many sweeps have been cut from it since.
constexpr std::size_t most_since = 24;
/// A point is pushed deeper until its steps are this short.
constexpr double shortest_climb = 2e-5;
/// Time is divided no further, whatever rounding does to a glide's slack.
constexpr double shortest_share = 1e-7;
/// A jump in a sweep's nearest time is a bend that no dividing takes out.
constexpr double most_slender = 512;
/// Several moves that nearly touch are cheaper to try apart.
constexpr std::size_t cells_in_a_hurry = 200;
constexpr double shallow_grazes = 20;
constexpr double refinement = 10;
constexpr std::size_t cells_to_refine = 1000;

/// A probe for some of a stroke's time.
struct Window {
    Probe probe;
    Span u;
};

/// What a game has shown of a cell.
struct Weighing {
    bool clear = false;
    std::optional<Intrusion> found{};
    /// Otherwise: where material may be, and by how much the proof falls short.
    Vec3 point = Vec3::Zero();
    double excess = 0;
    double slack = 0;
    Vec3 sway = Vec3::Zero();
    double travel = 0;
    Vec3 bend = Vec3::Zero();
    /// The stroke's own flutes remove the point, but only within the window.
    bool raced = false;
    SweepId last_cover = 0;
};

/// Looks for the centre of a ball that is in both the piece and the material. It reports one whose
/// radius is `least_`, and proves that there is none whose radius is `sure_`. The gap between the
/// two is what ends the search where surfaces touch.
class Search {
public:
    Search(const Obstacle& obstacle, double inset, Sounder& sounder)
        : obstacle_(obstacle),
          sounder_(sounder),
          least_(sounder.rules.graze / 2),
          sure_(sounder.rules.guaranteed_overlap() / 2),
          inset_(inset),
          is_near_miss_(inset < 0) {}

    void hurry() { cells_left_ = cells_in_a_hurry; }
    [[nodiscard]] bool has_given_up() const { return cells_left_ == 0; }

    std::optional<Intrusion> of(const Probe& probe) { return run({probe, {0, 1}}); }

    std::optional<Intrusion> of(const Profile& piece, const Stroke& stroke, bool deepest) {
        piece_ = &piece;
        stroke_ = &stroke;
        deepest_ = deepest;
        return run(window_of(stroke.u));
    }

    /// A search tells depths apart only by a graze, which is much of a shallow one. So it is
    /// followed by a finer one about the point, for as long as that stays cheap.
    Intrusion refined(const Intrusion& coarse) {
        if (std::abs(coarse.depth) > shallow_grazes * 2 * sure_) return coarse;
        least_ /= refinement;
        sure_ /= refinement;
        cells_left_ = cells_to_refine;
        const double reach = piece_->radius;
        around_ = Box(coarse.point.array() - reach, coarse.point.array() + reach);
        return run(window_of(stroke_->u)).value_or(coarse);
    }

private:
    [[nodiscard]] Window window_of(Span u) const {
        return {Probe(*piece_, glide_of(stroke_->path, stroke_->move, u)), u};
    }

    [[nodiscard]] bool is_done() const { return (found_ && !deepest_) || has_given_up(); }

    std::optional<Intrusion> run(const Window& window) {
        const Workpiece& part = obstacle_.part;
        region_ = window.probe.bounds(std::max(-inset_, 0.0)).intersection(part.bounds());
        if (around_) region_.clamp(*around_);
        if (!region_.isEmpty())
            descend(&part.root(), {}, part.root_cell(), obstacle_.since, window);
        return found_;
    }

    /// Goes into the children that the probe reaches, the deepest first. Below a leaf there is no
    /// branch, and all have its list.
    void descend(const Branch* branch, LeafList listed, const Cell& cell,
                 std::span<const SweepId> since, const Window& window) {
        std::array<std::optional<Box>, 8> boxes;
        std::array<std::pair<double, unsigned>, 8> order;
        std::size_t count = 0;
        for (unsigned i = 0; i < 8; ++i) {
            if (branch != nullptr && branch->is_empty(i)) continue;
            const Cell child = cell.child(i);
            const Box box = region_.intersection(child.box());
            if (box.isEmpty()) continue;
            const double depth = window.probe.deepest_in(box);
            if (depth - inset_ <= sure_) continue;
            boxes[i] = box;
            order[count++] = {depth, i};
        }
        std::array<CulledList, 8> culled;
        if (count > 0 && !since.empty()) culled = cull_list(obstacle_.part.sweeps(), since, boxes);
        for (; count > 0 && !is_done(); --count) {
            const auto deepest = std::max_element(order.begin(), order.begin() + count);
            const auto [depth, i] = std::exchange(*deepest, order[count - 1]);
            const std::optional<Box>& box = boxes[i];
            if (!box || culled[i].emptied || depth - inset_ <= sure_) continue;
            const Branch* deeper = branch != nullptr ? branch->branches[i].get() : nullptr;
            if (branch != nullptr) listed = branch->sweeps_of(i);
            if (deeper != nullptr || is_crowded(culled[i].sweeps, cell.side / 2)) {
                descend(deeper, listed, cell.child(i), culled[i].sweeps, window);
            } else {
                enter_leaf(listed, culled[i].sweeps, *box, window);
            }
        }
    }

    [[nodiscard]] bool is_crowded(std::span<const SweepId> since, double side) const {
        return since.size() > most_since &&
               side > obstacle_.part.sweeps()[since.back()].profile.radius;
    }

    void enter_leaf(LeafList listed, std::span<const SweepId> since, const Box& box,
                    const Window& window) {
        const Box& bounds = obstacle_.part.bounds();
        const Box cell =
            box.intersection({bounds.min().array() + least_, bounds.max().array() - least_});
        if (cell.isEmpty()) return;
        listed.unpack(sounder_.listed);
        sounder_.listed.insert(sounder_.listed.end(), since.begin(), since.end());
        sounder_.remains.gather(obstacle_.part.sweeps(), sounder_.listed, box);
        leaf_ = box;
        examine(cell, window);
    }

    void examine(const Box& cell, const Window& window) {
        sounder_.progress.check();
        if (is_done()) return;
        --cells_left_;
        ++sounder_.cells;
        Weighing weighing = weigh(cell, window);
        for (; weighing.found; weighing = weigh(cell, window)) {
            found_ = weighing.found;
            if (!deepest_) return;
            found_ = climbed(*weighing.found, window);
            inset_ = depth_past(*found_);
        }
        if (weighing.clear) return;
        const bool smallest = cell.sizes().maxCoeff() <= (sure_ - least_) / 2;
        if (stroke_ != nullptr && window.u.to - window.u.from > shortest_share &&
            is_time_to_blame(cell, weighing, smallest)) {
            divide_time(cell, window);
        } else if (!smallest) {
            divide_space(cell, weighing, window);
        }
    }

    /// Both halves of a window search the whole cell, so time is divided only when it must be.
    [[nodiscard]] bool is_time_to_blame(const Box& cell, const Weighing& weighing,
                                        bool smallest) const {
        const double of_space =
            smallest ? 0 : std::max(weighing.excess / 3, weighing.bend.maxCoeff() / 16);
        const double most = std::max((sure_ - least_) / 4, of_space);
        int axis = 0;
        const double sway = weighing.sway.cwiseProduct(cell.sizes()).maxCoeff(&axis);
        return weighing.raced || weighing.slack > most ||
               (sway > most && (smallest || weighing.travel > cell.sizes()[axis]));
    }

    void divide_time(const Box& cell, const Window& window) {
        const double middle = std::midpoint(window.u.from, window.u.to);
        examine(cell, window_of({window.u.from, middle}));
        examine(cell, window_of({middle, window.u.to}));
    }

    /// Cells stay long in the directions in which a surface is straight.
    void divide_space(const Box& cell, const Weighing& weighing, const Window& window) {
        int axis = 0;
        const Vec3 sizes = cell.sizes();
        const Vec3 bend = (most_slender * sizes.array() > sizes.maxCoeff())
                              .select(weighing.bend + 8 * weighing.sway.cwiseProduct(sizes), 0);
        if (bend.maxCoeff(&axis) < 2 * (sure_ - least_)) sizes.maxCoeff(&axis);
        std::array<Box, 2> halves{cell, cell};
        halves[0].max()[axis] = halves[1].min()[axis] = cell.center()[axis];
        if (weighing.point[axis] > cell.center()[axis]) std::swap(halves[0], halves[1]);
        examine(halves[0], window);
        examine(halves[1], window);
    }

    /// Each round tries the point where the game is worst, and adds the bounds that exclude it.
    Weighing weigh(const Box& cell, const Window& window) {
        const double radius = cell.sizes().norm() / 2;
        Sounding sounding = window.probe.sound(cell.center(), radius);
        if (sounding.deepest_in(cell) - inset_ <= sure_) return {.clear = true};
        Weighing weighing{.point = cell.center()};
        const double until = own_time(sounding.rises ? window.u.to : window.u.from);
        CornerBoundLp& game = sounder_.game;
        game.start(2 * radius + sure_);
        for (int round = 0; round < most_rounds; ++round) {
            weighing.slack = std::max(weighing.slack, sounding.slack);
            weighing.sway = sounding.sway;
            weighing.travel = sounding.travel;
            bool gains =
                game.offer(depths_over(cell, weighing.point, sounding), weighing.excess / 8);
            gains |= exclude(cell, sounding, until, window, weighing);
            if (!gains || weighing.found || weighing.clear) break;
            game.solve();
            weighing.excess = game.bound() - sure_;
            if (weighing.excess <= 0) return {.clear = true};
            weighing.point = game.point_in(cell);
            sounding = window.probe.sound(weighing.point, 2 * radius);
        }
        return weighing;
    }

    [[nodiscard]] CornerValues depths_over(const Box& cell, const Vec3& point,
                                           const Sounding& sounding) const {
        CornerValues depths =
            corner_values(cell, point, sounding.depth + sounding.slack - inset_, sounding.slope);
        if (sounding.sway.isZero(0)) return depths;
        for (int i = 0; i < 8; ++i)
            depths[i] += sounding.sway.dot(
                (cell.corner(static_cast<Box::CornerType>(i)) - point).cwiseAbs());
        return depths;
    }

    /// Offers the game what keeps the weighing's point from being material, or else tests that
    /// point against the piece. Returns whether the game took anything.
    bool exclude(const Box& cell, const Sounding& sounding, double until, const Window& window,
                 Weighing& weighing) {
        const Vec3& point = weighing.point;
        const bool reached = sounding.depth + sounding.slack - inset_ > least_;
        if (!reached) return false;
        Remains& remains = sounder_.remains;
        const std::optional<Cover> listed = remains.cover_of(point, least_);
        bool gains = listed && offer(*listed, cell, weighing);
        if (weighing.clear) return gains;
        const std::optional<Cover> own = remains.cover_of(point, least_, obstacle_.own, until);
        gains |= own && offer(*own, cell, weighing);
        if (listed || own) return gains;
        if (!is_within(obstacle_.part.stock(), point, least_))
            return offer_stock(cell, sounding.slope, weighing);
        const Intrusion intrusion = intrusion_at(point, window);
        if (intrusion.depth - inset_ <= least_) return false;
        weighing.raced = is_cut_first(intrusion, least_);
        if (!weighing.raced) weighing.found = intrusion;
        return false;
    }

    bool offer(const Cover& cover, const Box& cell, Weighing& weighing) {
        const SweepId last = std::exchange(weighing.last_cover, cover.sweep.id);
        if (last == cover.sweep.id && !cover.sweep.type.is_curved()) return false;
        const CoverValues over = sounder_.remains.values_of(cover, cell, (sure_ - least_) / 4);
        const bool gains = sounder_.game.offer(over.values, weighing.excess / 8);
        if (gains || weighing.bend.isZero(0)) weighing.bend = over.bend;
        weighing.clear |= over.values.maxCoeff() <= sure_;
        return gains;
    }

    bool offer_stock(const Box& cell, const Vec3& outward, Weighing& weighing) {
        sounder_.planes.clear();
        add_stock_planes(obstacle_.part.stock(), cell, weighing.point, outward, sure_,
                         sounder_.planes);
        bool gains = false;
        for (const CornerValues& plane : sounder_.planes) {
            weighing.clear |= plane.maxCoeff() <= sure_;
            gains |= sounder_.game.offer(plane, weighing.excess / 8);
        }
        return gains;
    }

    /// Without a stroke, the depth is only a bound.
    [[nodiscard]] Intrusion intrusion_at(const Vec3& point, const Window& window) const {
        const Sounding sounding = window.probe.sound(point, 0);
        const double u = std::lerp(window.u.from, window.u.to, sounding.time);
        if (stroke_ == nullptr) return {point, u, sounding.depth + sounding.slack};
        return {point, u, -field_at(*piece_, stroke_->path.pose_of(stroke_->move, u), point).value};
    }

    /// How much of the stroke's own sweeps has been cut at the share `u` of the move.
    [[nodiscard]] double own_time(double u) const {
        if (obstacle_.own.empty() || is_near_miss_) return 1;
        return (u - stroke_->u.from) / (stroke_->u.to - stroke_->u.from);
    }

    [[nodiscard]] bool is_cut_first(const Intrusion& intrusion, double margin) {
        return sounder_.remains
            .cover_of(intrusion.point, margin, obstacle_.own, own_time(intrusion.u))
            .has_value();
    }

    /// Pushes a point deeper into the piece, up to the surface of the material.
    Intrusion climbed(Intrusion best, const Window& window) {
        const Vec3 way = window.probe.sound(best.point, 0).slope.normalized();
        for (double step = leaf_.sizes().dot(way.cwiseAbs()) / 2; step > shortest_climb;
             step /= 2) {
            const Vec3 point =
                (best.point + step * way).cwiseMax(leaf_.min()).cwiseMin(leaf_.max());
            const Intrusion next = intrusion_at(point, window);
            if (next.depth > best.depth && !sounder_.remains.cover_of(point, skin) &&
                !is_cut_first(next, skin) && contains(obstacle_.part.stock(), point))
                best = next;
        }
        return best;
    }

    const Obstacle& obstacle_;
    Sounder& sounder_;
    double least_;
    double sure_;
    double inset_;
    bool is_near_miss_;
    const Profile* piece_ = nullptr;
    const Stroke* stroke_ = nullptr;
    bool deepest_ = false;
    std::size_t cells_left_ = std::numeric_limits<std::size_t>::max();
    std::optional<Box> around_;
    Box region_;
    /// Where the sounder's list of sweeps holds.
    Box leaf_;
    std::optional<Intrusion> found_;
};

}  // namespace

bool may_intrude(const Probe& probe, const Obstacle& obstacle, double inset, Sounder& sounder) {
    Search search(obstacle, inset, sounder);
    search.hurry();
    return search.of(probe) || search.has_given_up();
}

bool intrudes(const Profile& piece, const Stroke& stroke, const Obstacle& obstacle, bool in_a_hurry,
              Sounder& sounder) {
    Search search(obstacle, 0, sounder);
    if (in_a_hurry) search.hurry();
    return search.of(piece, stroke, false) || search.has_given_up();
}

std::optional<Intrusion> deepest_intrusion(const Profile& piece, const Stroke& stroke,
                                           const Obstacle& obstacle, double inset,
                                           Sounder& sounder) {
    Search search(obstacle, inset, sounder);
    const std::optional<Intrusion> found = search.of(piece, stroke, true);
    return found ? std::optional(search.refined(*found)) : std::nullopt;
}

}  // namespace millfield
