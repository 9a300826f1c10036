#pragma once

// Estimating the volume that has been cut from one cell, from the lengths that have been cut from a
// few random lines through it. volume.cpp sums these estimates.

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

#include "octree/tracer.hpp"

namespace millfield {

/// The random generator SplitMix64. Its state is one word, so every cell can have one of its own.
class SplitMix64 {
public:
    explicit SplitMix64(std::uint64_t seed) : state_(seed) {}

    std::uint64_t bits() {
        std::uint64_t z = state_ += 0x9E3779B97F4A7C15U;
        z = (z ^ (z >> 30U)) * 0xBF58476D1CE4E5B9U;
        z = (z ^ (z >> 27U)) * 0x94D049BB133111EBU;
        return z ^ (z >> 31U);
    }
    /// Uniform from 0 up to 1.
    double fraction() { return static_cast<double>(bits() >> 11U) * 0x1p-53; }

private:
    std::uint64_t state_;
};

/// The removed volume of some cells, in mm³, with the variance of that estimate.
struct VolumeSum {
    double volume = 0;
    double variance = 0;
    /// How many cells were sampled. Those that count exactly are not among them.
    std::size_t cells = 0;

    void add(const VolumeSum& other) {
        volume += other.volume;
        variance += other.variance;
        cells += other.cells;
    }
};

/// Measures what has been cut from one workpiece along lines that are parallel to an axis.
class LineSampler {
public:
    explicit LineSampler(const Workpiece& part) : part_(part), tracer_(part) {}

    /// The axis along which most edges of the box cross the surface. Lengths along it vary least.
    int most_crossed_axis(const Box& box);

    /// The axis nearest to the surface's normal, if a diagonal of the box crosses the surface.
    /// Neighbouring cells agree on this more often than on the most crossed axis.
    std::optional<int> normal_axis(const Box& box);

    /// An unbiased estimate of the length that has been cut from the line through a point, within
    /// the box. `random_fraction` must be uniform from 0 to 1.
    double removed_length(const Box& box, int axis, Vec3 through, double random_fraction);

private:
    std::array<bool, 8> solid_corners(const Box& box);
    /// The same estimate for the first `length` of a ray, all of which is in the stock.
    double removed_in_stock(const Ray& ray, double length, double random_fraction);

    const Workpiece& part_;
    Tracer tracer_;
    std::vector<StockInterval> intervals_;
};

/// Estimates the volume that has been cut from cells that a surface may cross. It holds caches, so
/// keep one for each task.
class CellSampler {
public:
    static constexpr int lines_per_cell = 4;

    /// With a `blank`, only what has been cut since then counts. Both workpieces are then measured
    /// along the same lines, so that the surface that they share adds no variance.
    CellSampler(const Workpiece* blank, const Workpiece& part, std::uint64_t seed);

    /// The estimate for one cell. The variance is meaningful only in the sum over all the cells
    /// that this sampler is given.
    VolumeSum measure(const Box& box, std::uint64_t cell_seed);

private:
    /// The mean of two independent estimates, and half their difference, whose square estimates the
    /// variance of the mean.
    struct TwoEstimates {
        double mean;
        double half_difference;
    };

    VolumeSum measure_layer(const Box& box, LineSampler& before);
    TwoEstimates sample(const Box& box, int axis, SplitMix64 random);
    double removed_length(const Box& box, int axis, const Vec3& through, double random_fraction);

    std::optional<LineSampler> before_;
    LineSampler after_;
    std::uint64_t seed_;
    /// The sum of the half differences in each column of cells so far.
    std::unordered_map<std::uint64_t, double> column_differences_;
};

}  // namespace millfield
