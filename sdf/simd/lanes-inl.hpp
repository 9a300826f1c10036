// Numbers and points in SIMD lanes, on which the rest of this folder builds:
//
//   profile-inl.hpp                    the field of a tool at rest
//   search-inl.hpp                     its minimum during a move
//   arc-inl.hpp, turning-inl.hpp       the curved moves that the search follows exactly
//   motion-inl.hpp                     one interface to those moves, for a single sweep
//   global-search-inl.hpp              the lowest of several minima during a curved move
//   gather-inl.hpp, tilt-inl.hpp       packets of chords, from the table of sweeps
//   chord-inl.hpp, exit-inl.hpp        bounds on a sweep from its chord, at a point and along a ray
//   occluders-inl.hpp, floor-inl.hpp   the sweeps that hide others in a cell
//
// Highway compiles these files once for each instruction set, which is what their toggling include
// guards are for. They work in doubles, unless the source file that includes them first defines
// MILLFIELD_SCALAR as float.
//
// Structs of vectors are never declared const here. GCC 12 keeps a const struct in memory, which
// makes the kernels three times as slow.

#if defined(MILLFIELD_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_LANES_INL
#undef MILLFIELD_LANES_INL
#else
#define MILLFIELD_LANES_INL
#endif

#include <hwy/highway.h>

#include "sdf/bundle.hpp"

#ifndef MILLFIELD_SCALAR
#define MILLFIELD_SCALAR double
#endif

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Scalar = MILLFIELD_SCALAR;
using Row = RowOf<Scalar>;
using Packet = PacketOf<Scalar>;
using Tag = hn::CappedTag<Scalar, packet_width>;
/// A number in each lane.
using Real = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
using IndexTag = hn::RebindToSigned<Tag>;
using Indices = hn::Vec<IndexTag>;

/// How many lanes one instruction works on. A packet takes `packet_width / lanes` steps.
inline constexpr std::size_t lanes = hn::MaxLanes(Tag());

/// This stands in for infinity, and stays finite through a sum or a product. Its reciprocal stands
/// in for the smallest number that may be divided by.
inline constexpr double huge = sizeof(Scalar) == sizeof(double) ? 1e100 : 1e15;

/// A point or a vector in each lane.
struct Point {
    Real x;
    Real y;
    Real z;
};

/// The same value in every lane.
HWY_INLINE Real splat(double value) {
    return hn::Set(Tag(), static_cast<Scalar>(value));
}

HWY_INLINE Point splat(const Vec3& point) {
    return {splat(point.x()), splat(point.y()), splat(point.z())};
}

/// `first`, `first + 1` and so on.
HWY_INLINE Real lane_numbers(std::size_t first) {
    alignas(64) static constexpr Scalar numbers[packet_width] = {0, 1, 2, 3, 4, 5, 6, 7};
    return hn::Load(Tag(), numbers + first);
}

HWY_INLINE Real load(const Row& row, std::size_t lane) {
    MILLFIELD_ASSERT(lane + lanes <= packet_width);
    return hn::Load(Tag(), row.data() + lane);
}

HWY_INLINE Point load(const std::array<Row, 3>& rows, std::size_t lane) {
    return {load(rows[0], lane), load(rows[1], lane), load(rows[2], lane)};
}

/// The point of one sweep of a packet, in every lane.
HWY_INLINE Point splat_lane(const std::array<Row, 3>& rows, std::size_t lane) {
    return {splat(rows[0][lane]), splat(rows[1][lane]), splat(rows[2][lane])};
}

/// In each lane, the element of `row` at that lane's position.
template <class IndexVector>
HWY_INLINE Real look_up(const Row& row, IndexVector positions) {
    if constexpr (lanes == packet_width) {
        return hn::TableLookupLanes(load(row, 0), hn::IndicesFromVec(Tag(), positions));
    } else {
        return hn::GatherIndex(Tag(), row.data(), positions);
    }
}

HWY_INLINE void store(Real value, Row& row, std::size_t lane) {
    hn::Store(value, Tag(), row.data() + lane);
}

HWY_INLINE void store(const Point& point, std::array<Row, 3>& rows, std::size_t lane) {
    store(point.x, rows[0], lane);
    store(point.y, rows[1], lane);
    store(point.z, rows[2], lane);
}

HWY_INLINE Vec3 first_lane(const Point& point) {
    return {hn::GetLane(point.x), hn::GetLane(point.y), hn::GetLane(point.z)};
}

HWY_INLINE double min_of_lanes(Real value) {
    return hn::GetLane(hn::MinOfLanes(Tag(), value));
}

HWY_INLINE double max_of_lanes(Real value) {
    return hn::GetLane(hn::MaxOfLanes(Tag(), value));
}

HWY_INLINE bool any(Mask mask) {
    return !hn::AllFalse(Tag(), mask);
}

/// The mask as a number, whose bit i is lane i.
HWY_INLINE unsigned bits_of(Mask mask) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(Tag(), mask, bytes.data());
    return bytes[0];
}

HWY_INLINE Real select(Mask mask, Real yes, Real no) {
    return hn::IfThenElse(mask, yes, no);
}

HWY_INLINE Point select(Mask mask, const Point& yes, const Point& no) {
    return {select(mask, yes.x, no.x), select(mask, yes.y, no.y), select(mask, yes.z, no.z)};
}

HWY_INLINE Real clamp(Real value, Real low, Real high) {
    return hn::Min(hn::Max(value, low), high);
}

/// The reciprocal of a value that is not negative, or 0 if the value is 0 or nearly so.
HWY_INLINE Real inverse_or_zero(Real value) {
    return hn::IfThenElseZero(value > splat(1 / huge), splat(1) / value);
}

/// 1 / sqrt(value), or in floats a little less, since a Newton step on the estimate errs low. A
/// gradient that is scaled by it stays within a length of 1.
template <class Vector>
HWY_INLINE Real inverse_sqrt_or_less(Vector value) {
    if constexpr (std::is_same_v<Scalar, double>) {
        return inverse_or_zero(hn::Sqrt(value));
    } else {
        const Vector safe = value + splat(1 / huge);
        const Vector guess = hn::ApproximateReciprocalSqrt(safe);
        return guess * (splat(1.5) - splat(0.5) * safe * guess * guess);
    }
}

HWY_INLINE Point operator+(const Point& a, const Point& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
}

HWY_INLINE Point operator-(const Point& a, const Point& b) {
    return {a.x - b.x, a.y - b.y, a.z - b.z};
}

HWY_INLINE Point operator*(Real scale, const Point& a) {
    return {scale * a.x, scale * a.y, scale * a.z};
}

HWY_INLINE Real dot_xy(const Point& a, const Point& b) {
    return a.x * b.x + a.y * b.y;
}

HWY_INLINE Real dot(const Point& a, const Point& b) {
    return dot_xy(a, b) + a.z * b.z;
}

HWY_INLINE Real l1_norm(const Point& a) {
    return hn::Abs(a.x) + hn::Abs(a.y) + hn::Abs(a.z);
}

HWY_INLINE Point xy_part(const Point& a) {
    return {a.x, a.y, splat(0)};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
