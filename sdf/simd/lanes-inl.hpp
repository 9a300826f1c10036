// Numbers and points in SIMD lanes. Highway compiles the files of this folder once for each
// instruction set, which is what their toggling include guards are for. They work in doubles,
// unless the source file that includes them first defines MILLFIELD_SCALAR as float.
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
using Real = hn::Vec<Tag>;
using Mask = hn::Mask<Tag>;
using PlaceTag = hn::RebindToSigned<Tag>;
using Places = hn::Vec<PlaceTag>;

inline constexpr std::size_t lanes = hn::MaxLanes(Tag());

/// Stands in for infinity, and stays finite through a sum or a product.
inline constexpr double far = sizeof(Scalar) == sizeof(double) ? 1e100 : 1e15;

struct Point {
    Real x;
    Real y;
    Real z;
};

HWY_INLINE Real all(double value) {
    return hn::Set(Tag(), static_cast<Scalar>(value));
}

HWY_INLINE Point all(const Vec3& point) {
    return {all(point.x()), all(point.y()), all(point.z())};
}

HWY_INLINE Real lane_numbers(std::size_t first) {
    alignas(64) static constexpr Scalar numbers[packet_width] = {0, 1, 2, 3, 4, 5, 6, 7};
    return hn::Load(Tag(), numbers + first);
}

HWY_INLINE Real load(const Row& row, std::size_t lane) {
    return hn::Load(Tag(), row.data() + lane);
}

HWY_INLINE Point load(const std::array<Row, 3>& rows, std::size_t lane) {
    return {load(rows[0], lane), load(rows[1], lane), load(rows[2], lane)};
}

/// One sweep's point in all lanes.
HWY_INLINE Point one(const std::array<Row, 3>& rows, std::size_t lane) {
    return {all(rows[0][lane]), all(rows[1][lane]), all(rows[2][lane])};
}

template <class Indices>
HWY_INLINE Real look_up(const Row& row, Indices places) {
    if constexpr (lanes == packet_width) {
        return hn::TableLookupLanes(load(row, 0), hn::IndicesFromVec(Tag(), places));
    } else {
        return hn::GatherIndex(Tag(), row.data(), places);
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

HWY_INLINE double least(Real value) {
    return hn::GetLane(hn::MinOfLanes(Tag(), value));
}

HWY_INLINE double greatest(Real value) {
    return hn::GetLane(hn::MaxOfLanes(Tag(), value));
}

HWY_INLINE bool any(Mask mask) {
    return !hn::AllFalse(Tag(), mask);
}

/// Bit i is lane i.
HWY_INLINE unsigned bits_of(Mask mask) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(Tag(), mask, bytes.data());
    return bytes[0];
}

HWY_INLINE Real pick(Mask mask, Real yes, Real no) {
    return hn::IfThenElse(mask, yes, no);
}

HWY_INLINE Point pick(Mask mask, const Point& yes, const Point& no) {
    return {pick(mask, yes.x, no.x), pick(mask, yes.y, no.y), pick(mask, yes.z, no.z)};
}

HWY_INLINE Real clamp(Real value, Real low, Real high) {
    return hn::Min(hn::Max(value, low), high);
}

/// For a value that is not negative.
HWY_INLINE Real inverse_or_zero(Real value) {
    return hn::IfThenElseZero(value > all(1 / far), all(1) / value);
}

/// 1 / sqrt(value), or in floats a little less. A gradient that is scaled by it stays within 1.
template <class Vector>
HWY_INLINE Real inverse_root_or_less(Vector value) {
    if constexpr (std::is_same_v<Scalar, double>) {
        return inverse_or_zero(hn::Sqrt(value));
    } else {
        const Vector safe = value + all(1 / far);
        const Vector guess = hn::ApproximateReciprocalSqrt(safe);
        return guess * (all(1.5) - all(0.5) * safe * guess * guess);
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

HWY_INLINE Real sum_of_sizes(const Point& a) {
    return hn::Abs(a.x) + hn::Abs(a.y) + hn::Abs(a.z);
}

HWY_INLINE Point flattened(const Point& a) {
    return {a.x, a.y, all(0)};
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
