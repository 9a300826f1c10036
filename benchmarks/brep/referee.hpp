#pragma once

#include "benchmarks/brep/stage.hpp"
#include "tests/support/random_job.hpp"

namespace millfield::brep {

/// Decides between the kernels with the tests' brute force, which shares no code with either.
class Referee {
public:
    explicit Referee(const Stage& stage);

    [[nodiscard]] bool is_material(const Vec3& point) const;

private:
    Box stock_;
    double tool_radius_;
    test::TestJob job_;
};

/// Places where the kernels differ, and who was wrong there.
struct Disputes {
    std::size_t theirs_wrong = 0;
    std::size_t ours_wrong = 0;

    void add(bool ours_holds) { ++(ours_holds ? theirs_wrong : ours_wrong); }
    [[nodiscard]] std::size_t count() const { return theirs_wrong + ours_wrong; }
};

}  // namespace millfield::brep
