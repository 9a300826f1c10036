#pragma once

// Seeded random numbers, and the random jobs that the kernel and the analyses are tested on.

#include <random>

#include "octree/workpiece.hpp"

namespace millfield::test {

/// A seeded random generator, which gives the same numbers with every standard library.
class Rng {
public:
    explicit Rng(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    /// A whole number from 0 up to, and without, `count`.
    int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
    Vec3 within(const Box& box);
    /// A unit vector.
    Vec3 direction();
    /// A ray that comes down from far outside the box, through a point of it.
    Ray ray_into(const Box& box);

private:
    std::mt19937_64 engine_;
};

/// Stock and moves, with no text behind them.
struct TestJob {
    Stock stock;
    Toolpath path;

    /// The stock, ready to be cut.
    [[nodiscard]] Workpiece blank() const;
    /// The finished part.
    [[nodiscard]] Workpiece milled() const;
};

/// Lines, ramps, plunges, arcs and helices in all three planes. In half of the moves the tool is
/// inclined, turns along a great circle, or follows rotary axes. There are eleven tools, of every
/// shape, in a random order, and a job of 16 moves or more cuts with all of them.
[[nodiscard]] TestJob random_job(Rng& rng, int moves);

/// Many short moves of a flat, ball or bull nose cutter, over a wavy surface with a flat bottom.
/// `lean` tilts the tool as it goes.
[[nodiscard]] TestJob finishing_job(Rng& rng, int passes, double lean = 0);

}  // namespace millfield::test
