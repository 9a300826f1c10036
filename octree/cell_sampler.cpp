#include "octree/cell_sampler.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

Vec3 box_corner(const Box& box, unsigned index) {
    return box.corner(static_cast<Box::CornerType>(index));
}

}  // namespace

std::array<bool, 8> LineSampler::solid_corners(const Box& box) {
    std::array<bool, 8> solid{};
    for (unsigned i = 0; i < 8; ++i) solid[i] = tracer_.is_material(box_corner(box, i));
    return solid;
}

int LineSampler::most_crossed_axis(const Box& box) {
    const std::array<bool, 8> solid = solid_corners(box);
    std::array<int, 3> crossings{};
    for (unsigned i = 0; i < 8; ++i) {
        for (unsigned axis = 0; axis < 3; ++axis) {
            crossings[axis] += solid[i] != solid[i ^ (1U << axis)] ? 1 : 0;
        }
    }
    const int horizontal = crossings[1] > crossings[0] ? 1 : 0;
    return crossings[horizontal] > crossings[2] ? horizontal : 2;
}

std::optional<int> LineSampler::normal_axis(const Box& box) {
    const std::array<bool, 8> solid = solid_corners(box);
    for (unsigned i = 0; i < 8; ++i) {
        if (solid[i] || !solid[7 - i]) continue;
        const Vec3 diagonal = box_corner(box, 7 - i) - box_corner(box, i);
        const std::optional<Hit> hit =
            tracer_.first_hit({box_corner(box, i), diagonal.normalized()});
        if (!hit) continue;
        int axis = 0;
        hit->normal.cwiseAbs().maxCoeff(&axis);
        return axis;
    }
    return std::nullopt;
}

double LineSampler::removed_length(const Box& box, int axis, Vec3 through, double random_fraction) {
    through[axis] = box.min()[axis];
    const Ray line{through, Vec3::Unit(axis)};
    find_stock_intervals(part_.stock(), line, intervals_);
    double removed = 0;
    for (const StockInterval& interval : intervals_) {
        const double length = std::min(interval.to, box.sizes()[axis]) - interval.from;
        if (length <= 0) continue;
        removed +=
            removed_in_stock({line.at(interval.from), line.direction}, length, random_fraction);
    }
    return removed;
}

// A ray from each end gives the gaps at the ends exactly. Gaps between the two hits are rare, and
// are counted without bias by testing one random point there, which stands for all of that stretch.
double LineSampler::removed_in_stock(const Ray& ray, double length, double random_fraction) {
    const std::optional<Hit> first = tracer_.first_hit(ray, length);
    if (!first) return length;
    const std::optional<Hit> last = tracer_.first_hit({ray.at(length), -ray.direction}, length);
    const double between = last ? length - first->distance - last->distance : 0;
    const bool solid =
        between <= skin || tracer_.is_material(ray.at(first->distance + random_fraction * between));
    return solid ? length - between : length;
}

CellSampler::CellSampler(const Workpiece* blank, const Workpiece& part, std::uint64_t seed)
    : after_(part), seed_(seed) {
    if (blank != nullptr) before_.emplace(*blank);
}

VolumeSum CellSampler::measure(const Box& box, std::uint64_t cell_seed) {
    if (before_) return measure_layer(box, *before_);
    const auto [mean, half_difference] =
        sample(box, after_.most_crossed_axis(box), SplitMix64(cell_seed));
    return {mean, half_difference * half_difference, 1};
}

// What a later operation cuts is often a thin layer. Where that passes from one cell into the next,
// most of a cell's variance is whether a line meets it on this side of the face. So the cells of a
// column share their lines, which cancels that, and the column's variance is that of its sum.
VolumeSum CellSampler::measure_layer(const Box& box, LineSampler& before) {
    std::optional<int> normal = after_.normal_axis(box);
    if (!normal) normal = before.normal_axis(box);
    const int axis = normal.value_or(2);
    std::uint64_t column = seed_ + axis;
    for (const int across : {(axis + 1) % 3, (axis + 2) % 3})
        column = SplitMix64(column).bits() ^ std::bit_cast<std::uint64_t>(box.min()[across]);
    const auto [mean, half_difference] = sample(box, axis, SplitMix64(SplitMix64(column).bits()));
    double& sum = column_differences_[column];
    const double earlier = std::exchange(sum, sum + half_difference);
    return {mean, sum * sum - earlier * earlier, 1};
}

// Each estimate uses two lines that mirror each other through the centre (antithetic sampling).
// That makes it exact for a plane that crosses both.
CellSampler::TwoEstimates CellSampler::sample(const Box& box, int axis, SplitMix64 random) {
    const double area = box.sizes()[(axis + 1) % 3] * box.sizes()[(axis + 2) % 3];
    std::array<double, lines_per_cell / 2> volumes{};
    for (double& volume : volumes) {
        const Vec3 fractions{random.fraction(), random.fraction(), random.fraction()};
        const Vec3 offset = fractions.cwiseProduct(box.sizes());
        volume = area / 2 *
                 (removed_length(box, axis, box.min() + offset, fractions[axis]) +
                  removed_length(box, axis, box.max() - offset, 1 - fractions[axis]));
    }
    return {(volumes[0] + volumes[1]) / 2, (volumes[0] - volumes[1]) / 2};
}

double CellSampler::removed_length(const Box& box, int axis, const Vec3& through,
                                   double random_fraction) {
    const double after = after_.removed_length(box, axis, through, random_fraction);
    if (!before_) return after;
    const double gain = after - before_->removed_length(box, axis, through, random_fraction);
    // The two trees round differently, which must not pass for a cut.
    return std::abs(gain) < tie_tolerance ? 0 : gain;
}

}  // namespace millfield
