#pragma once

// Tests the edges and triangles of a mesh against the exact part, over their whole extent.
//
// A triangle is accurate if no sweep reaches deep through it, and if each of its points is close to
// the air, that is to some sweep or to the outside of the stock. A sweep's field is convex, so its
// tangent planes answer the first question, and its values at a polygon's corners the second. A
// curved sweep is only nearly convex. The callers allow for that by keeping edges short enough for
// the normals at their ends.

#include <optional>
#include <span>
#include <variant>
#include <vector>

#include "mesh/part_queries.hpp"
#include "mesh/surface_vertex.hpp"

namespace millfield {

/// Searches edges and triangles within one box. It remembers a tangent plane of each sweep, so give
/// it neighbours one after another.
class ErrorSearch {
public:
    ErrorSearch(PartQueries& queries, const Box& box, const BoxContents& contents);

    /// A point of the simplex that is farther than about `limit` from the surface, if there is one.
    [[nodiscard]] std::optional<Vec3> find(Simplex simplex, double limit);

    /// Whether the sweeps are so nearly convex that `find` needs no help from the normals.
    [[nodiscard]] bool is_reliable() const { return is_reliable_; }

private:
    /// A sweep, and a plane that is nowhere above its field.
    struct BoundedSweep {
        SweepId id;
        /// How far the field may sag below a tangent plane. It is 0 for a convex sweep.
        double sag;
        Vec3 gradient = Vec3::Zero();
        double offset = -coordinate_limit;

        [[nodiscard]] double lower_bound_at(const Vec3& point) const {
            return gradient.dot(point) + offset;
        }
    };

    /// A convex piece of the air, or of its boundary: a sweep, a triangle of mesh stock, or the
    /// half space beyond a tangent plane of other stock.
    using Air = std::variant<SweepId, const Triangle*, StockPoint>;

    FieldEstimate sample(BoundedSweep& sweep, const Vec3& point);
    std::optional<Vec3> point_in_sweep(BoundedSweep& sweep, Simplex simplex);
    std::optional<Vec3> point_outside_stock(Simplex simplex);

    std::optional<Vec3> point_in_material(Simplex simplex);
    FieldEstimate air_field(const Air& air, const Vec3& point);
    Vec3 last_point_near(const Air& air, const Vec3& near, Vec3 far, FieldEstimate at_far);
    bool remove_part_near(const Air& air);
    std::optional<Air> air_near(const Vec3& point);

    PartQueries& queries_;
    std::vector<BoundedSweep> sweeps_;
    /// The stock, if it is a mesh whose surface may cross the box.
    const Mesh* stock_mesh_ = nullptr;
    const Triangle* last_triangle_ = nullptr;
    std::optional<double> ray_spacing_;
    bool is_reliable_ = true;
    double limit_ = 0;
    /// The part of the simplex that is still in doubt, and scratch memory for clipping it.
    std::vector<Vec3> polygon_;
    std::vector<Vec3> clipped_;
};

}  // namespace millfield
