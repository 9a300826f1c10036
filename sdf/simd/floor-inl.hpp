// Level floors. Many sweeps share one exactly, which planes in floats cannot show. So a floor that
// spans a cell is looked for directly, and heights near it are compared in doubles.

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

inline double lowest_point_of(const Sweep& sweep) {
    return std::min(sweep.start.z(), sweep.end.z()) + sweep.profile.bottom -
           (sweep.type.level ? 0 : sweep.type.chord_error);
}

inline void consider_floor(const SweepTable& table, SweepId id, Occluders& occluders) {
    const double height = lowest_point_of(table[id]);
    if (height < occluders.floor_height - rounding_noise ||
        (height < occluders.floor_height + rounding_noise && id < occluders.floor_sweep)) {
        occluders.floor_height = height;
        occluders.floor_sweep = id;
    }
}

inline void find_floor(const Bundle& bundle, const Packet& packet, const Box& cell,
                       Occluders& occluders) {
    const Profile& profile = *packet.profile;
    const double room = profile.floor_radius() - cell.sizes().head<2>().norm() / 2;
    if (room <= 0) return;
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Chord chord = chords_of(packet, lane);
        const Real float_error = load(packet.float_error, lane);
        Point offset = all(Vec3(cell.center() - bundle.origin())) - chord.start;
        Point away = offset - nearest_in_plan(chord, offset) * chord.travel;
        const Real spare = hn::Max(all(room) - chord.chord_error - float_error, all(0));
        const Mask spans =
            hn::And(dot_xy(away, away) < spare * spare,
                    offset.z + float_error < all(profile.top - cell.sizes().z() / 2));
        const double highest = std::min(occluders.floor_height, cell.max().z()) - profile.bottom;
        const Mask low = chord.start.z - float_error < all(highest - bundle.origin().z());
        for (unsigned bits = bits_of(hn::And(spans, low)); bits != 0; bits &= bits - 1) {
            consider_floor(bundle.table(), packet.ids[lane + std::countr_zero(bits)], occluders);
        }
    }
}

/// Of the lanes in `bits`, those that cut below the lid, or that made its floor before it did.
inline unsigned below_floor(const Bundle& bundle, const Packet& packet, const Occluders& occluders,
                            unsigned bits) {
    for (unsigned rest = bits; rest != 0; rest &= rest - 1) {
        const int lane = std::countr_zero(rest);
        const SweepId id = packet.ids[lane];
        const double lead = lowest_point_of(bundle.table()[id]) - occluders.floor_height;
        if (lead >= (id > occluders.floor_sweep ? -rounding_noise : 2 * tie_tolerance))
            bits &= ~(1U << lane);
    }
    return bits;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
