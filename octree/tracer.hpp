#pragma once

#include <limits>
#include <optional>

#include "octree/leaf_bundles.hpp"
#include "octree/workpiece.hpp"
#include "sdf/walk.hpp"

namespace millfield {

struct Hit {
    double distance = 0;
    Vec3 point = Vec3::Zero();
    /// Out of the material. For a ray that starts in material, back along the ray.
    Vec3 normal = Vec3::Zero();
    /// The first sweep that made this surface, or none on uncut stock.
    std::optional<SweepId> sweep;
};

/// A ray's direction, as a walk through cells needs it.
struct Heading {
    explicit Heading(const Vec3& direction);

    Vec3 per_direction;
    unsigned backwards = 0;  ///< a bit for each axis that the ray runs against
};

/// The hit that a walk has found within one passage of a ray through the stock.
[[nodiscard]] Hit hit_of(const Ray& ray, const Passage& passage, const WalkEnd& end);

/// Exact answers about points and rays. It remembers the leaves that it met last, so keep one for
/// each worker and give it queries that lie close together. `part` must outlive it.
class Tracer {
public:
    /// `slack` is that of a FieldSearch.
    explicit Tracer(const Workpiece& part, double slack = exact_slack)
        : part_(part), walker_(slack) {}

    /// The first material along the ray, no farther than `limit`.
    [[nodiscard]] std::optional<Hit> first_hit(
        const Ray& ray, double limit = std::numeric_limits<double>::infinity());

    [[nodiscard]] bool is_material(const Vec3& point);

private:
    struct Course;

    bool cross(const Branch& branch, const Cell& cell, double leave_at, Course& course);
    bool cross_leaf(LeafList sweeps, const Cell& cell, double leave_at, Course& course);

    const Workpiece& part_;
    Walker walker_;
    std::vector<Passage> passages_;
    LeafBundles leaves_;
};

}  // namespace millfield
