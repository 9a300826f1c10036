#include "octree/tracer.hpp"

#include <algorithm>

#include "sdf/tolerance.hpp"

namespace millfield {

Heading::Heading(const Vec3& direction) {
    for (unsigned axis = 0; axis < 3; ++axis) {
        const double pace = direction[axis];
        per_direction[axis] = std::abs(pace) > 1e-100 ? 1 / pace : 1e100;
        if (per_direction[axis] < 0) backwards |= 1U << axis;
    }
}

Hit hit_of(const Ray& ray, const Passage& passage, const WalkEnd& end) {
    Hit hit{end.distance, ray.at(end.distance), passage.normal, std::nullopt};
    if (end.distance > passage.from && end.sweep != 0) {
        hit.sweep = end.sweep;
        if (!end.gradient.isZero(0)) hit.normal = -end.gradient.normalized();
    }
    return hit;
}

/// A ray on its way through the tree. It starts where the user's ray enters the stock, so that a
/// distant origin costs no precision on the way.
struct Tracer::Course : Heading {
    explicit Course(const Ray& from_entry) : Heading(from_entry.direction), ray(from_entry) {}

    Ray ray;
    WalkEnd reached;
};

bool Tracer::cross_leaf(LeafList sweeps, const Cell& cell, double leave_at, Course& course) {
    const double from = course.reached.distance;
    course.reached = sweeps.empty() ? WalkEnd{.distance = from, .in_material = true}
                                    : walker_.walk(leaves_.of(part_.sweeps(), sweeps, cell),
                                                   course.ray, {from, leave_at});
    return course.reached.in_material;
}

/// Visits the children in the ray's order, and returns whether material was met. A walk may leap
/// past its leaf, so each child is found afresh from the distance reached.
bool Tracer::cross(const Branch& branch, const Cell& cell, double leave_at, Course& course) {
    const Vec3 middles = (cell.low + Vec3::Constant(cell.side / 2) - course.ray.origin)
                             .cwiseProduct(course.per_direction);
    while (course.reached.distance < leave_at) {
        unsigned child = course.backwards;
        double leave_child_at = leave_at;
        for (unsigned axis = 0; axis < 3; ++axis) {
            const bool passed = course.reached.distance >= middles[axis];
            child ^= static_cast<unsigned>(passed) << axis;
            leave_child_at = std::min(leave_child_at, passed ? leave_at : middles[axis]);
        }
        if (branch.is_empty(child)) {
            course.reached.distance = leave_child_at;
        } else if (const Branch* deeper = branch.branches[child].get()) {
            if (cross(*deeper, cell.child(child), leave_child_at, course)) return true;
        } else if (cross_leaf(branch.sweeps_of(child), cell.child(child), leave_child_at, course)) {
            return true;
        }
    }
    return false;
}

std::optional<Hit> Tracer::first_hit(const Ray& ray, double limit) {
    find_passages(part_.stock(), ray, passages_);
    for (const Passage& passage : passages_) {
        Course course({ray.at(passage.from), ray.direction});
        const double leave_at = std::min(passage.to - skin, limit) - passage.from;
        if (!cross(part_.root(), part_.root_cell(), leave_at, course)) continue;
        Hit hit = hit_of(course.ray, {0, leave_at, passage.normal}, course.reached);
        hit.distance += passage.from;
        return hit;
    }
    return std::nullopt;
}

bool Tracer::is_material(const Vec3& point) {
    if (!contains(part_.stock(), point)) return false;
    // The point's locational code: at each level, one bit of each coordinate names the child.
    constexpr unsigned levels = 40;
    const Cell& root = part_.root_cell();
    const Eigen::Vector<std::uint64_t, 3> code =
        ((point - root.low) * (std::ldexp(1.0, levels) / root.side)).cast<std::uint64_t>();
    const Branch* branch = &part_.root();
    Cell cell = root;
    for (unsigned bit = levels - 1;; --bit) {
        const auto child = static_cast<unsigned>(
            (code.x() >> bit & 1U) | (code.y() >> bit & 1U) << 1U | (code.z() >> bit & 1U) << 2U);
        if (branch->is_empty(child)) return false;
        cell = cell.child(child);
        if (!branch->branches[child]) {
            const LeafList sweeps = branch->sweeps_of(child);
            return sweeps.empty() ||
                   !walker_.removes(leaves_.of(part_.sweeps(), sweeps, cell), point);
        }
        branch = branch->branches[child].get();
    }
}

}  // namespace millfield
