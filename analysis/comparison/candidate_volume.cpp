#include "analysis/comparison/candidate_volume.hpp"

#include <algorithm>
#include <cmath>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// A suggested plane may only shave a slice off, and leave two parts as wide as the whole. So one
/// split in this many is a halving. It cannot be fewer, since an edge of a solid needs two
/// suggestions in a row.
constexpr unsigned splits_between_halvings = 3;

bool passes_through(const HalfSpace& half, const Polytope& shape) {
    const Span range = shape.range_of(half);
    return range.from < -negligible_distance && range.to > negligible_distance;
}

}  // namespace

void CandidateVolume::recentre() {
    MILLFIELD_ASSERT(!shape.empty());
    centre.setZero();
    for (const Vec3& corner : shape.corners()) centre += corner;
    centre /= static_cast<double>(shape.corners().size());
    double radius2 = 0;
    for (const Vec3& corner : shape.corners())
        radius2 = std::max(radius2, (corner - centre).squaredNorm());
    radius = std::sqrt(radius2);
    lost_centre = false;
    suggested.reset();
    ++steps;
}

void CandidateVolume::keep(const HalfSpace& half) {
    if (shape.keep(half) && (half.at(centre) > 0 || shape.empty())) lost_centre = true;
}

void CandidateVolume::clear() {
    shape.clear();
    lost_centre = true;
}

void CandidateVolume::remove_negative(Polytope::Values values, const Vec3& outward) {
    for (std::size_t i = 0; i < shape.corners().size(); ++i) values[i] = -values[i];
    const double extent = shape.extent_along(values, -outward);
    extent == -INFINITY ? clear() : keep({-outward, extent});
}

void CandidateVolume::suggest(const Vec3& normal, const Vec3& point) {
    if (suggested || lost_centre) return;
    const Vec3 unit = normal.normalized();
    const HalfSpace half{unit, unit.dot(point)};
    if (passes_through(half, shape)) suggested = half;
}

CandidateVolume CandidateVolume::split() {
    ++splits;
    CandidateVolume other = *this;
    const auto divide = [&](const HalfSpace& half) {
        const Polytope whole = shape;
        if (shape.keep(half) && other.shape.keep(half.opposite())) return true;
        other.shape = shape = whole;
        return false;
    };
    if (suggested && splits % splits_between_halvings != 0 && passes_through(*suggested, shape) &&
        divide(*suggested))
        return other;
    const Box box = shape.bounds();
    int axis = 0;
    box.sizes().maxCoeff(&axis);
    const HalfSpace lower{Vec3::Unit(axis), box.center()[axis]};
    if (divide(lower)) return other;
    // The polytope has no room for more corners, so its bounding box stands in.
    other.shape = shape = Polytope(box);
    divide(lower);
    return other;
}

}  // namespace millfield
