#include "mesh/triangulation.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

/// A triangle narrower than this fraction of the accuracy has no reliable normal.
constexpr double sliver_fraction = 0.1;
/// A triangle is folded if the cosines between its normal and those at its corners average less.
constexpr double min_mean_cosine = 0.3;
/// The costs below are in millimetres of expected error. This much of a diagonal's length is added,
/// which picks the shortest on a flat face.
constexpr double cost_per_length = 1e-5;
/// A diagonal within one border costs this many times the accuracy, as it will need a vertex.
constexpr double border_cost = 2;
/// A folded triangle costs this many times the accuracy.
constexpr double fold_cost = 1000;

/// How far a line in this direction leaves the nearest face of a vertex.
double departure(const SurfaceVertex& vertex, const Vec3& direction) {
    return std::min(std::abs(vertex.normal(0).dot(direction)),
                    std::abs(vertex.normal(1).dot(direction)));
}

double cost_of(const PolygonCorner& from, const PolygonCorner& to, double accuracy) {
    const Vec3 chord = to.vertex->point - from.vertex->point;
    return (departure(*from.vertex, chord) + departure(*to.vertex, chord)) / 8 +
           cost_per_length * chord.lpNorm<1>() +
           ((from.borders & to.borders) != 0 ? border_cost * accuracy : 0);
}

/// Dynamic programming over the runs of consecutive corners. For each run it finds the least cost
/// of filling the polygon that it spans, and the apex of the triangle on that polygon's last edge.
class Triangulator {
public:
    Triangulator(const Polygon& polygon, double accuracy)
        : polygon_(polygon),
          count_(polygon.size()),
          accuracy_(accuracy),
          costs_(count_ * count_),
          apexes_(count_ * count_),
          sums_(count_) {
        angles_.reserve(count_);
        for (std::size_t i = 0; i < count_; ++i) angles_.emplace_back(polygon, i);
        for (std::size_t length = 2; length < count_; ++length) {
            for (std::size_t last = length; last < count_; ++last) solve(last - length, last);
        }
    }

    void add_triangles(std::size_t first, std::size_t last,
                       std::vector<PolygonTriangle>& triangles) const {
        if (last - first < 2) return;
        const std::size_t apex = apexes_[first * count_ + last];
        triangles.push_back({first, apex, last});
        add_triangles(first, apex, triangles);
        add_triangles(apex, last, triangles);
    }

private:
    struct Choice {
        std::size_t apex;
        double cost;
    };

    [[nodiscard]] const SurfaceVertex& vertex(std::size_t i) const { return *polygon_[i].vertex; }
    [[nodiscard]] const Vec3& point(std::size_t i) const { return vertex(i).point; }

    void solve(std::size_t first, std::size_t last) {
        const Vec3 chord = point(last) - point(first);
        const bool is_inside = last - first == count_ - 1 ||
                               (angles_[first].contains(chord) && angles_[last].contains(-chord));
        Choice best{first + 1, costs_[last * count_ + first + 1] + fold_cost * accuracy_};
        if (is_inside) improve(best, first, last);
        apexes_[first * count_ + last] = best.apex;
        costs_[first * count_ + last] = costs_[last * count_ + first] =
            best.cost + cost_of(polygon_[first], polygon_[last], accuracy_);
    }

    /// Tries the cheapest apexes in turn, until one makes a triangle that is not folded.
    void improve(Choice& best, std::size_t first, std::size_t last) {
        constexpr int max_tries = 3;
        for (std::size_t k = first + 1; k < last; ++k)
            sums_[k] = costs_[first * count_ + k] + costs_[last * count_ + k];
        for (int tried = 0; tried < max_tries; ++tried) {
            Choice cheapest{first + 1, sums_[first + 1]};
            for (std::size_t k = first + 2; k < last; ++k) {
                cheapest.apex = sums_[k] < cheapest.cost ? k : cheapest.apex;
                cheapest.cost = std::min(cheapest.cost, sums_[k]);
            }
            if (cheapest.cost >= best.cost) return;
            if (is_folded(vertex(first), vertex(cheapest.apex), vertex(last), accuracy_))
                cheapest.cost = sums_[cheapest.apex] += fold_cost * accuracy_;
            if (cheapest.cost < best.cost) best = cheapest;
            if (cheapest.cost < fold_cost * accuracy_) return;
        }
    }

    const Polygon& polygon_;
    std::size_t count_;
    double accuracy_;
    std::vector<InteriorAngle> angles_;
    /// A run's cost is stored under both orders of its ends, so that `improve` reads two rows.
    std::vector<double> costs_;
    std::vector<std::size_t> apexes_;
    std::vector<double> sums_;
};

}  // namespace

bool is_folded(const SurfaceVertex& a, const SurfaceVertex& b, const SurfaceVertex& c,
               double accuracy) {
    const Vec3 area = (b.point - a.point).cross(c.point - a.point);
    double agreement = 0;
    for (const SurfaceVertex* corner : {&a, &b, &c})
        agreement += std::max(corner->normal(0).dot(area), corner->normal(1).dot(area));
    agreement *= 1 / (3 * min_mean_cosine);
    if (agreement > 0 && agreement * agreement > area.squaredNorm()) return false;
    const double longest2 =
        std::max({(b.point - a.point).squaredNorm(), (c.point - b.point).squaredNorm(),
                  (a.point - c.point).squaredNorm()});
    return area.squaredNorm() > longest2 * std::pow(sliver_fraction * accuracy, 2);
}

std::vector<PolygonTriangle> best_triangulation(const Polygon& polygon, double accuracy) {
    MILLFIELD_ASSERT(polygon.size() >= 3);
    if (polygon.size() == 3) return {{0, 1, 2}};
    std::vector<PolygonTriangle> triangles;
    triangles.reserve(polygon.size() - 2);
    Triangulator(polygon, accuracy).add_triangles(0, polygon.size() - 1, triangles);
    return triangles;
}

}  // namespace millfield
