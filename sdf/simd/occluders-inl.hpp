// Choosing the occluders of a cell: the sweeps that are deepest at its centre and at its corners,
// and so likeliest to hide others. See sdf/cull.hpp.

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

/// How closely to search for the bounds that cull a cell.
inline Accuracy accuracy_in(const Box& cell) {
    // A plane that is closer than this fraction of the cell's side gains little, because the field
    // curves away from it by more.
    constexpr double accuracy_per_side = 0.005;
    // Far from the surface, floats cannot resolve much less than this fraction of the value.
    constexpr double float_resolution = 1e-5;
    return {.absolute = accuracy_per_side * cell.sizes().maxCoeff(), .relative = float_resolution};
}

/// The values of planes at the cell's eight corners.
HWY_INLINE Corners corners_of(Real centre, const Point& rise) {
    const Real below = centre - rise.z;
    const Real above = centre + rise.z;
    const Real sum = rise.x + rise.y;
    const Real difference = rise.x - rise.y;
    return {below - sum, below + difference, below - difference, below + sum,
            above - sum, above + difference, above - difference, above + sum};
}

/// The cell's corners, one in each lane, from corner number `lane` on.
HWY_INLINE Point corners_of(const Box& cell, std::size_t lane) {
    static constexpr std::array<Row, 3> upper = {
        {{{0, 1, 0, 1, 0, 1, 0, 1}}, {{0, 0, 1, 1, 0, 0, 1, 1}}, {{0, 0, 0, 0, 1, 1, 1, 1}}}};
    Point is_upper = load(upper, lane);
    Point low = splat(cell.min());
    Point high = splat(cell.max());
    return {select(is_upper.x > splat(0), high.x, low.x),
            select(is_upper.y > splat(0), high.y, low.y),
            select(is_upper.z > splat(0), high.z, low.z)};
}

/// Whether a lower plane comes down to the surface anywhere in the cell.
HWY_INLINE Mask reaches(Real centre, const Point& rise) {
    return centre - l1_norm(rise) <= splat(skin);
}

/// The last bits of each value are replaced by its position in the bundle, so that one running
/// minimum finds both the lowest value and where it is.
inline constexpr std::int32_t position_mask = 0xFFF;

HWY_INLINE Real with_position(Real value, std::size_t first_position) {
    const Indices bits =
        hn::AndNot(hn::Set(IndexTag(), position_mask), hn::BitCast(IndexTag(), value));
    // An Iota that starts anywhere but at a constant is put together in memory, which stalls.
    const Indices positions =
        hn::Iota(IndexTag(), 0) + hn::Set(IndexTag(), static_cast<std::int32_t>(first_position));
    return hn::BitCast(Tag(), hn::Or(bits, positions));
}

HWY_INLINE std::size_t position_of_min(Real values) {
    return std::bit_cast<std::int32_t>(static_cast<float>(min_of_lanes(values))) & position_mask;
}

/// The position of the sweep whose plane is lowest at the centre, if any sweep reaches the cell.
inline std::optional<std::size_t> deepest_at_centre(std::span<const LowerPlanes> planes) {
    Real lowest = splat(huge);
    Real nearest = splat(huge);
    for (std::size_t position = 0; position < planes.size() * packet_width; position += lanes) {
        const LowerPlanes& plane = planes[position / packet_width];
        const Real centre = load(plane.centre, position % packet_width);
        lowest = hn::Min(lowest, with_position(centre, position));
        nearest = hn::Min(nearest, centre - l1_norm(load(plane.rise, position % packet_width)));
    }
    return any(nearest <= splat(skin)) ? std::optional(position_of_min(lowest)) : std::nullopt;
}

/// The position of the sweep whose plane is lowest, for each corner.
inline std::array<std::size_t, 8> deepest_at_corners(std::span<const LowerPlanes> planes) {
    Corners lowest;
    for (Real& value : lowest) value = splat(huge);
    for (std::size_t position = 0; position < planes.size() * packet_width; position += lanes) {
        const LowerPlanes& plane = planes[position / packet_width];
        const std::size_t lane = position % packet_width;
        Corners corners = corners_of(load(plane.centre, lane), load(plane.rise, lane));
        HWY_UNROLL(8)
        for (std::size_t i = 0; i < 8; ++i)
            lowest[i] = hn::Min(lowest[i], with_position(corners[i], position));
    }
    std::array<std::size_t, 8> positions{};
    for (std::size_t i = 0; i < 8; ++i) positions[i] = position_of_min(lowest[i]);
    return positions;
}

/// Writes upper bounds on one sweep's field at the corners of a cell, which is given relative to
/// the bundle's origin. Returns whether the sweep removes the whole cell.
HWY_INLINE bool bound_at_corners(const Bundle& bundle, std::size_t position, const Box& cell,
                                 Row& corners) {
    const Packet& packet = bundle.packets()[position / packet_width];
    Chord chord = one_chord_of(packet, position % packet_width);
    bool emptied = true;
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Point points = corners_of(cell, lane);
        if (packet.tilted) points = one_basis_of(packet, position % packet_width).into(points);
        const Real upper = bounds_of(packet, chord, points, accuracy_in(cell)).upper +
                           splat(packet.float_error[position % packet_width]);
        store(upper, corners, lane);
        emptied &= !any(upper > splat(0));
    }
    return emptied;
}

inline void find_occluders(const Bundle& bundle, const LowerPlanes* planes, const Box& cell,
                           Occluders& occluders) {
    const std::span<const LowerPlanes> all_planes(planes, bundle.packets().size());
    MILLFIELD_ASSERT(all_planes.size() * packet_width <= position_mask + 1);
    const std::optional<std::size_t> central = deepest_at_centre(all_planes);
    occluders.reached = central.has_value();
    if (!central) return;
    const Box local = cell.translated(-bundle.origin());
    occluders.emptied = bound_at_corners(bundle, *central, local, occluders.central);
    if (occluders.emptied) return;
    for (std::size_t axis = 0; axis < 3; ++axis) {
        occluders.central_rise[axis] =
            planes[*central / packet_width].rise[axis][*central % packet_width];
    }
    const std::array<std::size_t, 8> outer = deepest_at_corners(all_planes);
    std::array<Row, 8> corners;
    for (std::size_t k = 0; k < 8; ++k) {
        // In a short list, a few sweeps are deepest at all the corners.
        const std::size_t first = std::ranges::find(outer, outer[k]) - outer.begin();
        if (outer[k] == *central || first < k) {
            corners[k] = first < k ? corners[first] : occluders.central;
        } else {
            occluders.emptied |= bound_at_corners(bundle, outer[k], local, corners[k]);
        }
        for (std::size_t i = 0; i < 8; ++i) occluders.outer[i][k] = corners[k][i];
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
