#include "octree/volume.hpp"

#include <algorithm>
#include <cmath>

#include "core/parallel.hpp"
#include "octree/sieve.hpp"
#include "octree/tracer.hpp"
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

/// Measures one cell that the surface may cross.
class Gauge {
public:
    explicit Gauge(const Workpiece& part) : part_(part), tracer_(part) {}

    /// Two pairs of rays, each pair mirrored through the centre, which makes it exact for a plane.
    /// The two pairs' difference gives the variance.
    Tally measure(const Box& box, Dice dice) {
        const int axis = steepest_axis(box);
        const double area = box.sizes()[(axis + 1) % 3] * box.sizes()[(axis + 2) % 3];
        std::array<double, 2> volumes{};
        for (double& volume : volumes) {
            const Vec3 share{dice.fraction(), dice.fraction(), dice.fraction()};
            const Vec3 offset = share.cwiseProduct(box.sizes());
            volume = area / 2 *
                     (removed_length(box, axis, box.min() + offset, share[axis]) +
                      removed_length(box, axis, box.max() - offset, 1 - share[axis]));
        }
        const double spread = (volumes[0] - volumes[1]) / 2;
        return {(volumes[0] + volumes[1]) / 2, spread * spread, 1};
    }

private:
    /// The axis along which most edges of the cell cross the surface. Lengths along it vary least.
    int steepest_axis(const Box& box) {
        std::array<bool, 8> solid{};
        for (unsigned i = 0; i < 8; ++i) {
            solid[i] = tracer_.is_material(box.corner(static_cast<Box::CornerType>(i)));
        }
        std::array<int, 3> crossings{};
        for (unsigned i = 0; i < 8; ++i) {
            for (unsigned axis = 0; axis < 3; ++axis) {
                crossings[axis] += solid[i] != solid[i ^ (1U << axis)] ? 1 : 0;
            }
        }
        const int flat = crossings[1] > crossings[0] ? 1 : 0;
        return crossings[flat] > crossings[2] ? flat : 2;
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

/// A cell of the tree, or of the further division of one of its leaves.
struct Place {
    Cell cell;
    std::optional<Box> box;
    bool empty = false;
    const Branch* branch = nullptr;
    std::span<const SweepId> sweeps;
    std::uint64_t seed = 0;
};

class Survey {
public:
    Survey(const Workpiece& part, Progress& progress) : part_(part), progress_(progress) {}

    /// Measures the cells that lie `levels` below the root.
    [[nodiscard]] Tally run(int levels, std::uint64_t seed) const {
        return visit(
            {part_.root_cell(), part_.bounds(), false, &part_.root(), {}, Dice(seed).bits()},
            levels, nullptr);
    }

private:
    Tally visit(const Place& place, int levels, Gauge* gauge) const {
        if (!place.box) return {};
        if (place.empty && overlap(part_.stock(), *place.box) == Overlap::whole) {
            return {.volume = place.box->volume()};
        }
        if (!place.empty && place.branch == nullptr && place.sweeps.empty()) return {};
        if (gauge == nullptr && levels <= levels_per_task) {
            progress_.check();
            Gauge own(part_);
            return visit(place, levels, &own);
        }
        if (levels == 0) return gauge->measure(*place.box, Dice(place.seed));
        return visit_children(place, levels - 1, gauge);
    }

    Tally visit_children(const Place& place, int levels, Gauge* gauge) const {
        std::array<std::optional<Box>, 8> boxes;
        for (unsigned i = 0; i < 8; ++i) {
            boxes[i] = place.cell.child(i).box_in(part_.stock(), part_.bounds());
        }
        std::array<Sifted, 8> parts;
        if (!place.sweeps.empty()) parts = sift(part_.sweeps(), place.sweeps, boxes);
        std::array<Tally, 8> tallies;
        const auto visit_one = [&](std::size_t index) {
            const auto i = static_cast<unsigned>(index);
            Place child{place.cell.child(i),
                        boxes[i],
                        place.empty || parts[i].emptied,
                        nullptr,
                        parts[i].sweeps,
                        Dice(place.seed + i).bits()};
            if (place.branch != nullptr) {
                child.empty = place.branch->is_empty(i);
                child.branch = place.branch->branches[i].get();
                child.sweeps = place.branch->sweeps_of(i);
            }
            tallies[i] = visit(child, levels, gauge);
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

    const Workpiece& part_;
    Progress& progress_;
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

}  // namespace

Volume removed_volume(const Workpiece& part, Progress& progress, double relative_error) {
    for (int levels = 1;; ++levels) {
        const Tally tally = measured_at(levels, Survey(part, progress), relative_error);
        const Volume volume{tally.volume, std::sqrt(tally.variance)};
        const double side = std::ldexp(part.root_cell().side, -levels);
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

}  // namespace millfield
