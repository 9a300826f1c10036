// Culling by level floors. Many sweeps share one floor exactly, which planes in floats cannot
// prove. So a floor that spans a cell is looked for directly, and heights are compared with it in
// doubles.

#if defined(MILLFIELD_FLOOR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_FLOOR_INL
#undef MILLFIELD_FLOOR_INL
#else
#define MILLFIELD_FLOOR_INL
#endif

#include <bit>

#include "sdf/cull.hpp"
#include "sdf/simd/chord-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// A height that an upright sweep does not go below.
inline double lowest_point_of(const Sweep& sweep) {
    return std::min(sweep.start.z(), sweep.end.z()) + sweep.profile.bottom -
           (sweep.type.level ? 0 : sweep.type.chord_error);
}

/// Makes a sweep's floor the cell's, if it is lower, or as low and earlier.
inline void consider_floor(const SweepTable& table, SweepId id, Occluders& occluders) {
    const double height = lowest_point_of(table[id]);
    if (height < occluders.floor_height - rounding_noise ||
        (height < occluders.floor_height + rounding_noise && id < occluders.floor_sweep)) {
        occluders.floor_height = height;
        occluders.floor_sweep = id;
    }
}

/// Considers each of a packet's upright, level sweeps that removes everything in the cell above its
/// floor.
inline void find_floor(const Bundle& bundle, const Packet& packet, const Box& cell,
                       Occluders& occluders) {
    const Profile& profile = *packet.profile;
    const double max_offset = profile.floor_radius() - cell.sizes().head<2>().norm() / 2;
    if (max_offset <= 0) return;
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Chord chord = chords_of(packet, lane);
        const Real float_error = load(packet.float_error, lane);
        Point offset = splat(Vec3(cell.center() - bundle.origin())) - chord.start;
        Point away = offset - nearest_in_plan(chord, offset) * chord.travel;
        const Real safe_offset =
            hn::Max(splat(max_offset) - chord.chord_error - float_error, splat(0));
        const Mask spans =
            hn::And(dot_xy(away, away) < safe_offset * safe_offset,
                    offset.z + float_error < splat(profile.top - cell.sizes().z() / 2));
        const double highest = std::min(occluders.floor_height, cell.max().z()) - profile.bottom;
        const Mask low = chord.start.z - float_error < splat(highest - bundle.origin().z());
        for (unsigned bits = bits_of(hn::And(spans, low)); bits != 0; bits &= bits - 1) {
            consider_floor(bundle.table(), packet.ids[lane + std::countr_zero(bits)], occluders);
        }
    }
}

/// Those of the lanes in `bits` whose sweeps cut below the cell's floor, or reach it no later than
/// the sweep that spans it.
inline unsigned below_floor(const Bundle& bundle, const Packet& packet, const Occluders& occluders,
                            unsigned bits) {
    for (unsigned rest = bits; rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const SweepId id = packet.ids[lane];
        const double above_floor = lowest_point_of(bundle.table()[id]) - occluders.floor_height;
        if (above_floor >= (id > occluders.floor_sweep ? -rounding_noise : 2 * tie_tolerance))
            bits &= ~(1U << lane);
    }
    return bits;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
