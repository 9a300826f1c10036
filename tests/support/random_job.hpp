#pragma once

#include <random>

#include "octree/workpiece.hpp"

namespace millfield::test {

/// Seeded, and the same with every standard library.
class Rng {
public:
    explicit Rng(std::uint64_t seed) : engine_(seed) {}

    double between(double low, double high) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    int below(int count) { return static_cast<int>(engine_() % static_cast<unsigned>(count)); }
    Vec3 within(const Box& box);
    Vec3 direction();
    /// From far outside the box, through a point of it.
    Ray ray_into(const Box& box);

private:
    std::mt19937_64 engine_;
};

struct TestJob {
    Stock stock;
    Toolpath path;

    [[nodiscard]] Workpiece blank() const;
    [[nodiscard]] Workpiece milled() const;
};

/// Lines, ramps, plunges, arcs and helices in all three planes, with every shape of cutter. In half
/// of the moves the tool leans, turns along a great circle, or is swung by rotary axes.
[[nodiscard]] TestJob random_job(Rng& rng, int moves);

/// Many short moves of one tool over a wavy surface with a flat bottom. `lean` tilts it as it goes.
[[nodiscard]] TestJob finishing_job(Rng& rng, int passes, double lean = 0);

}  // namespace millfield::test
