#include "octree/volume.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <unordered_map>
#include <utility>

#include "core/support/parallel.hpp"
#include "octree/sieve.hpp"
#include "octree/tracer.hpp"
#include "sdf/repeats.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

/// With fewer cells the estimate of the error is itself too uncertain to stop on.
constexpr std::size_t fewest_cells = 2000;
/// The next level would take many seconds.
constexpr std::size_t most_cells = 3'000'000;
/// A cube of a tenth of a millimetre is not worth measuring to a part in ten thousand.
constexpr double negligible_mm3 = 1e-3;
constexpr int deepest_level = 24;
/// A subtree this high is measured by one worker, with one Tracer.
constexpr int levels_per_task = 3;
/// Likewise for a layer, whose columns of cells end with the subtree.
constexpr int levels_per_layer_task = 5;

struct Tally {
    double volume = 0;
    double variance = 0;
    std::size_t cells = 0;

    void add(const Tally& other) {
        volume += other.volume;
        variance += other.variance;
        cells += other.cells;
    }
};

/// SplitMix64, which needs no more state than a cell's path from the root.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
        z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
        z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
        return z ^ (z >> 31U);
    }
    double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

private:
    std::uint64_t state_;
};

/// Measures what is gone from one workpiece along lines.
class Dipstick {
public:
    explicit Dipstick(const Workpiece& part) : part_(part), tracer_(part) {}

    /// The axis along which most edges of the cell cross the surface. Lengths along it vary least.
    int steepest_axis(const Box& box) {
        const std::array<bool, 8> solid = solid_corners(box);
        std::array<int, 3> crossings{};
        for (unsigned i = 0; i < 8; ++i) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                crossings[axis] += solid[i] != solid[i ^ (1U << axis)] ? 1 : 0;
            }
        }
        const int flat = crossings[1] > crossings[0] ? 1 : 0;
        return crossings[flat] > crossings[2] ? flat : 2;
    }

    /// The axis nearest to the surface's normal, on which neighbours agree more than on the
    /// steepest.
    std::optional<int> facing_axis(const Box& box) {
        const std::array<bool, 8> solid = solid_corners(box);
        for (unsigned i = 0; i < 8; ++i) {
            if (solid[i] || !solid[7 - i]) continue;
            const Vec3 diagonal = corner_of(box, 7 - i) - corner_of(box, i);
            const std::optional<Hit> hit =
                tracer_.first_hit({corner_of(box, i), diagonal.normalized()});
            if (!hit) continue;
            int axis = 0;
            hit->normal.cwiseAbs().maxCoeff(&axis);
            return axis;
        }
        return std::nullopt;
    }

    double removed_length(const Box& box, int axis, Vec3 through, double between) {
        through[axis] = box.min()[axis];
        const Ray line{through, Vec3::Unit(axis)};
        find_passages(part_.stock(), line, passages_);
        double removed = 0;
        for (const Passage& passage : passages_) {
            const double length = std::min(passage.to, box.sizes()[axis]) - passage.from;
            if (length > 0)
                removed += removed_within({line.at(passage.from), line.direction}, length, between);
        }
        return removed;
    }

private:
    static Vec3 corner_of(const Box& box, unsigned index) {
        return box.corner(static_cast<Box::CornerType>(index));
    }

    std::array<bool, 8> solid_corners(const Box& box) {
        std::array<bool, 8> solid{};
        for (unsigned i = 0; i < 8; ++i) solid[i] = tracer_.is_material(corner_of(box, i));
        return solid;
    }

    /// The gaps at both ends of the line are exact. Any between them are rare, and are counted
    /// without bias by testing the one point at the share `between` of the rest.
    double removed_within(const Ray& up, double length, double between) {
        const std::optional<Hit> first = tracer_.first_hit(up, length);
        if (!first) return length;
        const std::optional<Hit> last = tracer_.first_hit({up.at(length), -up.direction}, length);
        const double rest = last ? length - first->distance - last->distance : 0;
        const bool solid =
            rest <= skin || tracer_.is_material(up.at(first->distance + between * rest));
        return solid ? length - rest : length;
    }

    const Workpiece& part_;
    Tracer tracer_;
    std::vector<Passage> passages_;
};

/// Measures one cell that a surface may cross. Before and after are measured along the same lines,
/// so that what they share adds no variance.
class Gauge {
public:
    Gauge(const Workpiece* blank, const Workpiece& part, std::uint64_t seed)
        : after_(part), seed_(seed) {
        if (blank != nullptr) before_.emplace(*blank);
    }

    Tally measure(const Box& box, Dice dice) {
        if (before_) return measure_layer(box, *before_);
        const auto [mean, spread] = sample(box, after_.steepest_axis(box), dice);
        return {mean, spread * spread, 1};
    }

private:
    /// A thin layer passes from one cell into the next, and most of a cell's variance is whether a
    /// ray meets it there. The cells of a column share their rays, so that this cancels.
    Tally measure_layer(const Box& box, Dipstick& before) {
        std::optional<int> facing = after_.facing_axis(box);
        if (!facing) facing = before.facing_axis(box);
        const int axis = facing.value_or(2);
        std::uint64_t column = seed_ + axis;
        for (const int across : {(axis + 1) % 3, (axis + 2) % 3})
            column = Dice(column).bits() ^ std::bit_cast<std::uint64_t>(box.min()[across]);
        const auto [mean, spread] = sample(box, axis, Dice(Dice(column).bits()));
        double& sum = spreads_[column];
        const double earlier = std::exchange(sum, sum + spread);
        return {mean, sum * sum - earlier * earlier, 1};
    }

    /// Two pairs of rays, each pair mirrored through the centre, which makes it exact for a plane.
    /// Gives their mean, and half their difference, whose square estimates the variance.
    std::pair<double, double> sample(const Box& box, int axis, Dice dice) {
        const double area = box.sizes()[(axis + 1) % 3] * box.sizes()[(axis + 2) % 3];
        std::array<double, 2> volumes{};
        for (double& volume : volumes) {
            const Vec3 share{dice.fraction(), dice.fraction(), dice.fraction()};
            const Vec3 offset = share.cwiseProduct(box.sizes());
            volume = area / 2 *
                     (removed_length(box, axis, box.min() + offset, share[axis]) +
                      removed_length(box, axis, box.max() - offset, 1 - share[axis]));
        }
        return {(volumes[0] + volumes[1]) / 2, (volumes[0] - volumes[1]) / 2};
    }

    double removed_length(const Box& box, int axis, const Vec3& through, double between) {
        const double after = after_.removed_length(box, axis, through, between);
        if (!before_) return after;
        const double gain = after - before_->removed_length(box, axis, through, between);
        // Two trees round differently, which must not pass for a cut.
        return std::abs(gain) < tie ? 0 : gain;
    }

    std::optional<Dipstick> before_;
    Dipstick after_;
    std::uint64_t seed_;
    /// Summed over each column.
    std::unordered_map<std::uint64_t, double> spreads_;
};

/// What a workpiece has in a cell of its tree, or of the further division of one of its leaves.
struct Content {
    bool empty = false;
    const Branch* branch = nullptr;
    std::vector<SweepId> sweeps{};

    [[nodiscard]] bool is_uncut() const { return !empty && branch == nullptr && sweeps.empty(); }

    [[nodiscard]] Content child(unsigned index, Sifted& sifted) const {
        if (branch == nullptr) return {empty || sifted.emptied, nullptr, std::move(sifted.sweeps)};
        return {branch->is_empty(index), branch->branches[index].get(),
                branch->sweeps_of(index).ids()};
    }
};

struct Place {
    Cell cell;
    std::optional<Box> box;
    Content before;
    Content after;
    std::uint64_t seed = 0;
};

class Survey {
public:
    /// With no `blank`, all that is gone from the stock counts.
    Survey(const Workpiece* blank, const Workpiece& part, Progress& progress)
        : blank_(blank),
          part_(part),
          progress_(progress),
          first_counted_(blank != nullptr ? part.sweeps().earlier().last : 0) {}

    /// Measures the cells that lie `levels` below the root.
    [[nodiscard]] Tally run(int levels, std::uint64_t seed) const {
        const Content before{.branch = blank_ != nullptr ? &blank_->root() : nullptr};
        return visit({part_.root_cell(),
                      part_.bounds(),
                      before,
                      {.branch = &part_.root()},
                      Dice(seed).bits()},
                     levels, nullptr);
    }

    [[nodiscard]] double side_at(int levels) const {
        return std::ldexp(part_.root_cell().side, -levels);
    }

private:
    [[nodiscard]] bool is_unchanged(const Place& place) const {
        if (place.before.empty || place.after.empty) return place.before.empty;
        if (place.after.branch != nullptr) return place.after.branch == place.before.branch;
        return std::ranges::all_of(place.after.sweeps,
                                   [&](SweepId id) { return id < first_counted_; });
    }

    Tally visit(const Place& place, int levels, Gauge* gauge) const {
        if (!place.box || is_unchanged(place)) return {};
        if (place.after.empty && place.before.is_uncut() &&
            overlap(part_.stock(), *place.box) == Overlap::whole) {
            return {.volume = place.box->volume()};
        }
        if (gauge == nullptr &&
            levels <= (blank_ != nullptr ? levels_per_layer_task : levels_per_task)) {
            progress_.check();
            Gauge own(blank_, part_, place.seed);
            return visit(place, levels, &own);
        }
        if (levels == 0) return gauge->measure(*place.box, Dice(place.seed));
        return visit_children(place, levels - 1, gauge);
    }

    [[nodiscard]] std::array<Sifted, 8> sifted(
        const Content& content, const std::array<std::optional<Box>, 8>& boxes) const {
        if (content.sweeps.empty()) return {};
        return sift(part_.sweeps(), content.sweeps, boxes);
    }

    Tally visit_children(const Place& place, int levels, Gauge* gauge) const {
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            boxes[i] = place.cell.child(i).box_in(part_.stock(), part_.bounds());
        }
        std::array<Sifted, 8> before = sifted(place.before, boxes);
        std::array<Sifted, 8> after = sifted(place.after, boxes);
        std::array<Tally, 8> tallies;
        const auto visit_one = [&](std::size_t index) {
            const auto i = static_cast<unsigned>(index);
            const std::optional<Box>& box = boxes[i];
            // A program that is run again would otherwise have all its surface measured.
            if (box && !before[i].sweeps.empty())
                drop_repeats(part_.sweeps(), *box, after[i].sweeps);
            tallies[i] = visit({place.cell.child(i), box, place.before.child(i, before[i]),
                                place.after.child(i, after[i]), Dice(place.seed + i).bits()},
                               levels, gauge);
        };
        if (gauge == nullptr) {
            parallel_for(8, visit_one);
        } else {
            for (unsigned i = 0; i < 8; ++i) visit_one(i);
        }
        Tally total;
        for (const Tally& tally : tallies) total.add(tally);
        return total;
    }

    const Workpiece* blank_;
    const Workpiece& part_;
    Progress& progress_;
    SweepId first_counted_;
};

/// A finer level costs four times as much, so a near miss is mended by measuring this one again.
Tally measured_at(int levels, const Survey& survey, double relative_error) {
    constexpr double most_passes = 3;
    Tally sum = survey.run(levels, 0);
    const double needed = sum.variance / std::pow(relative_error * sum.volume, 2);
    const int passes = needed > 1 && needed < most_passes ? static_cast<int>(1.1 * needed) + 1 : 1;
    for (int pass = 1; pass < passes; ++pass) sum.add(survey.run(levels, pass));
    return {sum.volume / passes, sum.variance / (passes * passes), sum.cells / passes};
}

Volume refined(const Survey& survey, double relative_error) {
    for (int levels = 1;; ++levels) {
        const Tally tally = measured_at(levels, survey, relative_error);
        const Volume volume{std::max(tally.volume, 0.0), std::sqrt(std::max(tally.variance, 0.0))};
        const double side = survey.side_at(levels);
        // A feature that every ray misses adds no variance, so the cells must be small as well.
        // The skin alone removes a little, which is all that a pass along the top face does.
        const double of_skin = 2 * skin * side * side * static_cast<double>(tally.cells);
        const double allowed = relative_error * volume.mm3;
        const bool fine = volume.standard_error_mm3 <= allowed && side * side * side <= 4 * allowed;
        const bool grazed = (volume.mm3 > 0 && volume.mm3 <= of_skin) ||
                            (volume.mm3 < negligible_mm3 && tally.cells > 20 * fewest_cells);
        if (tally.cells == 0 || (tally.cells >= fewest_cells && (fine || grazed)) ||
            tally.cells > most_cells || levels == deepest_level) {
            return volume;
        }
    }
}

}  // namespace

Volume removed_volume(const Workpiece& part, Progress& progress, double relative_error) {
    return refined(Survey(nullptr, part, progress), relative_error);
}

Volume removed_from(const Workpiece& blank, const Workpiece& part, Progress& progress) {
    const bool is_first = part.sweeps().earlier().last == 0;
    return refined(Survey(is_first ? nullptr : &blank, part, progress), usual_volume_error);
}

double remaining_volume(const Workpiece& part, Progress& progress) {
    return std::max(volume_of(part.stock()) - removed_volume(part, progress).mm3, 0.0);
}

}  // namespace millfield
