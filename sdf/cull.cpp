#define MILLFIELD_SCALAR float
#include "sdf/cull.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/cull.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/occluders-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// With the profile and the kernel fixed, the loop keeps its constants in registers. A ball's
/// chain of steps is too long for the processor to overlap, so its first half has a loop of its
/// own, and waits in the planes.
template <Kernel kernel, bool tilted>
void planes_of_run(std::span<const Packet> packets, const Box& cell, LowerPlanes* planes) {
    Point centre = all(Vec3(cell.center()));
    Point half = all(Vec3(cell.sizes() / 2));
    const Accuracy accuracy = accuracy_in(cell);
    const Profile profile = *packets[0].profile;
    constexpr bool in_halves = kernel == Kernel::ball && !tilted;
    Point centred = centred_for(profile, centre);
    for (std::size_t i = 0; in_halves && i < packets.size(); ++i) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Approach approach = approach_of(chords_of(packets[i], lane), centred);
            store(approach.time, planes[i].centre, lane);
            store(approach.away, planes[i].rise, lane);
        }
    }
    for (std::size_t i = 0; i < packets.size(); ++i) {
        const Packet& packet = packets[i];
        auto& [level, rise] = planes[i];
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Chord chord = chords_of(packet, lane);
            Point seen = tilted ? bases_of(packet, lane).into(centre) : centre;
            Bounds bounds =
                in_halves ? ball_bounds(profile, chord, seen, {load(level, lane), load(rise, lane)})
                          : bounds_of(kernel, profile, chord, seen, accuracy);
            Point slope = tilted ? bases_of(packet, lane).out_of(bounds.gradient) : bounds.gradient;
            store(bounds.lower - load(packet.float_error, lane), level, lane);
            store({slope.x * half.x, slope.y * half.y, slope.z * half.z}, rise, lane);
        }
    }
}

void lower_planes(const Bundle& bundle, const Box& cell, LowerPlanes* planes) {
    static constexpr std::array by_kernel = {
        planes_of_run<Kernel::ball, false>,    planes_of_run<Kernel::ball, true>,
        planes_of_run<Kernel::level, false>,   planes_of_run<Kernel::level, true>,
        planes_of_run<Kernel::slanted, false>, planes_of_run<Kernel::slanted, true>};
    const Box local = cell.translated(-bundle.origin());
    const std::span<const Packet> packets = bundle.packets();
    for (std::size_t done = 0; done < packets.size();) {
        const std::span<const Packet> run = packets.subspan(done, packets[done].similar_packets);
        const auto kernel = static_cast<std::size_t>(run[0].kernel);
        by_kernel[2 * kernel + (run[0].tilted ? 1 : 0)](run, local, planes + done);
        done += run.size();
    }
}

/// A sweep is likeliest to show at the corner where it gains most on the central cover. So that
/// corner's cover is the one to try, and trying all eight hides hardly more.
HWY_INLINE Mask hidden(Real centre, const Point& rise, const Occluders& occluders) {
    const auto bit = [&](Real along, std::size_t axis) HWY_ATTR {
        const Mask upper = along < all(occluders.central_rise[axis]);
        return hn::IfThenElseZero(hn::RebindMask(PlaceTag(), upper),
                                  hn::Set(PlaceTag(), 1 << axis));
    };
    const Places places = bit(rise.x, 0) + bit(rise.y, 1) + bit(rise.z, 2);
    Corners plane = corners_of(centre, rise);
    Real over_central = all(far);
    Real over_outer = all(far);
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < 8; ++i) {
        over_central = hn::Min(over_central, plane[i] - all(occluders.central[i]));
        over_outer = hn::Min(over_outer, plane[i] - look_up(occluders.outer[i], places));
    }
    return hn::Max(over_central, over_outer) > all(0);
}

/// For each set of lanes, their numbers. Highway 1.0 has such a table, but copies it on every use.
constexpr auto lanes_in = [] {
    std::array<std::array<std::uint8_t, packet_width>, 1U << packet_width> table{};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
        for (unsigned rest = bits, place = 0; rest != 0; rest &= rest - 1, ++place) {
            table[bits][place] = static_cast<std::uint8_t>(std::countr_zero(rest));
        }
    }
    return table;
}();

/// Writes the ids of the lanes whose bits are set, and anything after them up to a whole packet.
template <class IdTag = hn::RebindToUnsigned<Tag>>
HWY_INLINE SweepId* append(const Packet& packet, unsigned bits, SweepId* kept) {
    if constexpr (hn::MaxLanes(IdTag()) == packet_width) {
        const auto order = hn::PromoteTo(
            IdTag(), hn::LoadU(hn::Rebind<std::uint8_t, IdTag>(), lanes_in[bits].data()));
        hn::StoreU(hn::TableLookupLanes(hn::LoadU(IdTag(), packet.ids.data()),
                                        hn::IndicesFromVec(IdTag(), order)),
                   IdTag(), kept);
    } else {
        for (std::size_t i = 0; i < packet_width; ++i) kept[i] = packet.ids[lanes_in[bits][i]];
    }
    return kept + std::popcount(bits);
}

SweepId* keep(const Bundle& bundle, const LowerPlanes* planes, const Occluders& occluders,
              SweepId* kept) {
    for (const Packet& packet : bundle.packets()) {
        unsigned bits = 0;
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            const Real centre = load(planes->centre, lane);
            Point rise = load(planes->rise, lane);
            Mask visible = reaches(centre, rise);
            if (occluders.reached && any(visible))
                visible = hn::AndNot(hidden(centre, rise, occluders), visible);
            bits |= bits_of(visible) << lane;
        }
        bits &= (1U << packet.count) - 1;
        if (occluders.floor_sweep != 0 && !packet.tilted)
            bits = below_floor(bundle, packet, occluders, bits);
        kept = append(packet, bits, kept);
        ++planes;
    }
    return kept;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(lower_planes);
HWY_EXPORT(find_occluders);
HWY_EXPORT(keep);

void find_lower_planes(const Bundle& bundle, const Box& cell, std::vector<LowerPlanes>& planes) {
    if (planes.size() < bundle.packets().size()) planes.resize(bundle.packets().size());
    HWY_DYNAMIC_DISPATCH(lower_planes)(bundle, cell, planes.data());
}

Occluders choose_occluders(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                           const Box& cell) {
    Occluders occluders;
    HWY_DYNAMIC_DISPATCH(find_occluders)(bundle, planes.data(), cell, occluders);
    return occluders;
}

SweepId* keep_visible(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                      const Occluders& occluders, SweepId* kept) {
    return HWY_DYNAMIC_DISPATCH(keep)(bundle, planes.data(), occluders, kept);
}

}  // namespace millfield
#endif
