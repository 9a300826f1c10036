// Finding the sweeps that are likely to hide others in a cell.

#if defined(MILLFIELD_OCCLUDERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_OCCLUDERS_INL
#undef MILLFIELD_OCCLUDERS_INL
#else
#define MILLFIELD_OCCLUDERS_INL
#endif

#include "sdf/simd/floor-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

using Corners = std::array<Real, 8>;

/// A search that is closer than this to the field gains nothing on the field's own curvature.
inline Accuracy accuracy_in(const Box& cell) {
    return {.absolute = 0.005 * cell.sizes().maxCoeff(), .relative = 1e-5};
}

HWY_INLINE Corners corners_of(Real centre, const Point& rise) {
    const Real below = centre - rise.z;
    const Real above = centre + rise.z;
    const Real sum = rise.x + rise.y;
    const Real difference = rise.x - rise.y;
    return {below - sum, below + difference, below - difference, below + sum,
            above - sum, above + difference, above - difference, above + sum};
}

HWY_INLINE Point corners_of(const Box& cell, std::size_t lane) {
    static constexpr std::array<Row, 3> upper = {
        {{{0, 1, 0, 1, 0, 1, 0, 1}}, {{0, 0, 1, 1, 0, 0, 1, 1}}, {{0, 0, 0, 0, 1, 1, 1, 1}}}};
    Point is_upper = load(upper, lane);
    Point low = all(cell.min());
    Point high = all(cell.max());
    return {pick(is_upper.x > all(0), high.x, low.x), pick(is_upper.y > all(0), high.y, low.y),
            pick(is_upper.z > all(0), high.z, low.z)};
}

HWY_INLINE Mask reaches(Real centre, const Point& rise) {
    return centre - sum_of_sizes(rise) <= all(skin);
}

// The lowest of many values is found together with its place, in one running minimum: the last
// bits of each value are replaced by its place.
inline constexpr std::int32_t place_bits = 0xFFF;

HWY_INLINE Real tagged(Real value, std::size_t first_place) {
    const Places bits = hn::AndNot(hn::Set(PlaceTag(), place_bits), hn::BitCast(PlaceTag(), value));
    // An Iota that starts anywhere but at a constant is put together in memory, which stalls.
    const Places places =
        hn::Iota(PlaceTag(), 0) + hn::Set(PlaceTag(), static_cast<std::int32_t>(first_place));
    return hn::BitCast(Tag(), hn::Or(bits, places));
}

HWY_INLINE std::size_t place_of_least(Real tagged_values) {
    return std::bit_cast<std::int32_t>(static_cast<float>(least(tagged_values))) & place_bits;
}

/// The sweep whose plane is lowest at the centre, if any sweep reaches the cell.
inline std::optional<std::size_t> deepest_at_centre(std::span<const LowerPlanes> planes) {
    Real lowest = all(far);
    Real nearest = all(far);
    for (std::size_t place = 0; place < planes.size() * packet_width; place += lanes) {
        const LowerPlanes& plane = planes[place / packet_width];
        const Real centre = load(plane.centre, place % packet_width);
        lowest = hn::Min(lowest, tagged(centre, place));
        nearest = hn::Min(nearest, centre - sum_of_sizes(load(plane.rise, place % packet_width)));
    }
    return any(nearest <= all(skin)) ? std::optional(place_of_least(lowest)) : std::nullopt;
}

inline std::array<std::size_t, 8> deepest_at_corners(std::span<const LowerPlanes> planes) {
    Corners lowest;
    for (Real& value : lowest) value = all(far);
    for (std::size_t place = 0; place < planes.size() * packet_width; place += lanes) {
        const LowerPlanes& plane = planes[place / packet_width];
        const std::size_t lane = place % packet_width;
        Corners corners = corners_of(load(plane.centre, lane), load(plane.rise, lane));
        HWY_UNROLL(8)
        for (std::size_t i = 0; i < 8; ++i)
            lowest[i] = hn::Min(lowest[i], tagged(corners[i], place));
    }
    std::array<std::size_t, 8> places{};
    for (std::size_t i = 0; i < 8; ++i) places[i] = place_of_least(lowest[i]);
    return places;
}

/// Bounds one sweep from above at the corners of a cell that is given from the bundle's origin.
/// Returns whether it removes the whole cell.
HWY_INLINE bool measure(const Bundle& bundle, std::size_t place, const Box& cell, Row& corners) {
    const Packet& packet = bundle.packets()[place / packet_width];
    Chord chord = one_chord_of(packet, place % packet_width);
    bool emptied = true;
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Point points = corners_of(cell, lane);
        if (packet.tilted) points = one_basis_of(packet, place % packet_width).into(points);
        const Real upper = bounds_of(packet, chord, points, accuracy_in(cell)).upper +
                           all(packet.float_error[place % packet_width]);
        store(upper, corners, lane);
        emptied &= !any(upper > all(0));
    }
    return emptied;
}

inline void find_occluders(const Bundle& bundle, const LowerPlanes* planes, const Box& cell,
                           Occluders& occluders) {
    const std::span<const LowerPlanes> all_planes(planes, bundle.packets().size());
    const std::optional<std::size_t> central = deepest_at_centre(all_planes);
    occluders.reached = central.has_value();
    if (!central) return;
    const Box local = cell.translated(-bundle.origin());
    occluders.emptied = measure(bundle, *central, local, occluders.central);
    if (occluders.emptied) return;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        occluders.central_rise[axis] =
            planes[*central / packet_width].rise[axis][*central % packet_width];
    }
    const std::array<std::size_t, 8> outer = deepest_at_corners(all_planes);
    for (std::size_t k = 0; k < 8; ++k) {
        Row corners;
        occluders.emptied |= measure(bundle, outer[k], local, corners);
        for (std::size_t i = 0; i < 8; ++i) occluders.outer[i][k] = corners[i];
    }
    for (const Packet& packet : bundle.packets()) {
        if (packet.kernel == Kernel::level && !packet.tilted)
            find_floor(bundle, packet, cell, occluders);
    }
    occluders.emptied |= occluders.floor_height < cell.min().z() + skin - tie_tolerance;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
