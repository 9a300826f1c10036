#include "analysis/comparison/candidate.hpp"

namespace millfield {
namespace {

/// A suggested plane may only shave a slice off, and leave two parts as wide as the whole. So one
/// split in this many is a halving. An edge of a solid needs two suggestions running.
constexpr unsigned splits_between_halvings = 3;

bool passes_through(const HalfSpace& half, const Polytope& shape) {
    const Span range = shape.range_of(half);
    return range.from < -film / 100 && range.to > film / 100;
}

}  // namespace

void Candidate::aim() {
    probe.setZero();
    for (const Vec3& corner : shape.corners()) probe += corner;
    probe /= static_cast<double>(shape.corners().size());
    double radius2 = 0;
    for (const Vec3& corner : shape.corners())
        radius2 = std::max(radius2, (corner - probe).squaredNorm());
    radius = std::sqrt(radius2);
    lost_probe = false;
    suggested.reset();
    ++steps;
}

void Candidate::keep(const HalfSpace& half) {
    if (shape.keep(half) && (half.at(probe) > 0 || shape.empty())) lost_probe = true;
}

void Candidate::clear() {
    shape.clear();
    lost_probe = true;
}

void Candidate::carve(Polytope::Values values, const Vec3& outward) {
    for (std::size_t i = 0; i < shape.corners().size(); ++i) values[i] = -values[i];
    const double reach = shape.reach_of(values, -outward);
    reach == -INFINITY ? clear() : keep({-outward, reach});
}

void Candidate::suggest(const Vec3& normal, const Vec3& point) {
    if (suggested || lost_probe) return;
    const Vec3 unit = normal.normalized();
    const HalfSpace half{unit, unit.dot(point)};
    if (passes_through(half, shape)) suggested = half;
}

Candidate Candidate::split() {
    ++splits;
    Candidate other = *this;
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
    other.shape = shape = Polytope(box);
    divide(lower);
    return other;
}

}  // namespace millfield
