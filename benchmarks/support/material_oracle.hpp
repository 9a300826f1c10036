#pragma once

// Decides whether a point is material with the tests' brute force, on jobs that are too long to
// search every move. It takes the tool's poses from the toolpath, and shares no code with the
// kernel.

#include <memory>
#include <vector>

#include "tests/support/random_job.hpp"

namespace millfield::bench {

/// A job's stock, less some or all of its moves. Threads may share one.
class MaterialOracle {
public:
    /// Takes all moves of the job. Its stock must be a box or a cylinder, and its tools must have a
    /// flute length.
    explicit MaterialOracle(test::TestJob job);

    [[nodiscard]] const test::TestJob& job() const { return *job_; }
    [[nodiscard]] bool is_in_stock(const Vec3& point) const;
    [[nodiscard]] bool is_material(const Vec3& point) const;

    /// An oracle for the moves before `move` alone.
    [[nodiscard]] MaterialOracle before(std::size_t move) const;
    /// A faster oracle, which gives the same answers within `distance` of the point.
    [[nodiscard]] MaterialOracle near(const Vec3& point, double distance) const;
    /// An oracle for only those moves that remove the point.
    [[nodiscard]] MaterialOracle removing(const Vec3& point) const;

private:
    /// A cheap bound on what one move can remove: a half-infinite cylinder about the tool's last
    /// pose, widened by how far the tool moves and turns.
    struct MoveBound {
        std::size_t move;
        Pose end;
        double tool_radius;
        /// The length of the tip's path, and the chord between the first and the last unit axis.
        double travel;
        double turn;

        [[nodiscard]] bool may_reach(const Vec3& point, double distance) const;
    };

    MaterialOracle() = default;

    template <class Predicate>
    [[nodiscard]] MaterialOracle filtered(const Predicate& keep) const;
    [[nodiscard]] bool removes(const MoveBound& bound, const Vec3& point) const;

    std::shared_ptr<const test::TestJob> job_;
    std::vector<MoveBound> moves_;
};

/// A radius that the tool's flutes do not exceed at any height.
[[nodiscard]] double radius_bound_of(const Tool& tool);

}  // namespace millfield::bench
