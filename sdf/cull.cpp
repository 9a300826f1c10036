#define MILLFIELD_SCALAR float
#include "sdf/cull.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/cull.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/occluders-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// The lower planes of packets that share a profile and a kernel, which lets the loop keep its
/// constants in registers. An upright ball's chain of dependent steps is too long for the processor
/// to overlap, so it takes two passes, and the first stores its result in `planes`.
template <Kernel kernel, bool tilted>
void planes_of_similar(std::span<const Packet> packets, const Box& cell, LowerPlanes* planes) {
    Point centre = splat(Vec3(cell.center()));
    Point half = splat(Vec3(cell.sizes() / 2));
    const Accuracy accuracy = accuracy_in(cell);
    const Profile profile = *packets[0].profile;
    constexpr bool in_two_passes = kernel == Kernel::ball && !tilted;
    Point centred = centred_for(profile, centre);
    for (std::size_t i = 0; in_two_passes && i < packets.size(); ++i) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            BallApproach approach = approach_of(chords_of(packets[i], lane), centred);
            store(approach.time, planes[i].centre, lane);
            store(approach.away, planes[i].rise, lane);
        }
    }
    for (std::size_t i = 0; i < packets.size(); ++i) {
        const Packet& packet = packets[i];
        auto& [at_centre, rise] = planes[i];
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Chord chord = chords_of(packet, lane);
            Point local_point = tilted ? bases_of(packet, lane).into(centre) : centre;
            FieldBounds bounds = in_two_passes
                                     ? ball_bounds(profile, chord, local_point,
                                                   {load(at_centre, lane), load(rise, lane)})
                                     : bounds_of(kernel, profile, chord, local_point, accuracy);
            Point slope = tilted ? bases_of(packet, lane).out_of(bounds.gradient) : bounds.gradient;
            store(bounds.lower - load(packet.float_error, lane), at_centre, lane);
            store({slope.x * half.x, slope.y * half.y, slope.z * half.z}, rise, lane);
        }
    }
}

void lower_planes(const Bundle& bundle, const Box& cell, LowerPlanes* planes) {
    static constexpr std::array by_kernel = {
        planes_of_similar<Kernel::ball, false>,    planes_of_similar<Kernel::ball, true>,
        planes_of_similar<Kernel::level, false>,   planes_of_similar<Kernel::level, true>,
        planes_of_similar<Kernel::slanted, false>, planes_of_similar<Kernel::slanted, true>};
    const Box local = cell.translated(-bundle.origin());
    const std::span<const Packet> packets = bundle.packets();
    for (std::size_t done = 0; done < packets.size();) {
        const std::span<const Packet> similar =
            packets.subspan(done, packets[done].similar_packets);
        const auto kernel = static_cast<std::size_t>(similar[0].kernel);
        by_kernel[2 * kernel + (similar[0].tilted ? 1 : 0)](similar, local, planes + done);
        done += similar.size();
    }
}

/// Whether an occluder hides the sweeps that have these lower planes. Each is tested against the
/// central occluder, and against that of the corner where it gains most on the central one, because
/// it is likeliest to show there. Trying all eight hides hardly more.
HWY_INLINE Mask hidden(Real centre, const Point& rise, const Occluders& occluders) {
    const auto bit = [&](Real along, std::size_t axis) HWY_ATTR {
        const Mask upper = along < splat(occluders.central_rise[axis]);
        return hn::IfThenElseZero(hn::RebindMask(IndexTag(), upper),
                                  hn::Set(IndexTag(), 1 << axis));
    };
    const Indices positions = bit(rise.x, 0) + bit(rise.y, 1) + bit(rise.z, 2);
    Corners plane = corners_of(centre, rise);
    Real over_central = splat(huge);
    Real over_outer = splat(huge);
    HWY_UNROLL(8)
    for (std::size_t i = 0; i < 8; ++i) {
        over_central = hn::Min(over_central, plane[i] - splat(occluders.central[i]));
        over_outer = hn::Min(over_outer, plane[i] - look_up(occluders.outer[i], positions));
    }
    return hn::Max(over_central, over_outer) > splat(0);
}

/// For each mask of lanes, the numbers of those lanes. Highway 1.0 has such a table, but copies it
/// on every use.
constexpr auto lanes_in = [] {
    std::array<std::array<std::uint8_t, packet_width>, 1U << packet_width> table{};
    for (unsigned bits = 0; bits < table.size(); ++bits) {
        for (unsigned rest = bits, position = 0; rest != 0; rest &= rest - 1, ++position) {
            table[bits][position] = static_cast<std::uint8_t>(std::countr_zero(rest));
        }
    }
    return table;
}();

/// Appends the ids of the lanes whose bits are set, and returns their end. It may write up to a
/// whole packet.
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

SweepId* write_visible(const Bundle& bundle, const LowerPlanes* planes, const Occluders& occluders,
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
HWY_EXPORT(write_visible);

void find_lower_planes(const Bundle& bundle, const Box& cell, std::vector<LowerPlanes>& planes) {
    if (planes.size() < bundle.packets().size()) planes.resize(bundle.packets().size());
    HWY_DYNAMIC_DISPATCH(lower_planes)(bundle, cell, planes.data());
}

Occluders choose_occluders(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                           const Box& cell) {
    MILLFIELD_ASSERT(planes.size() >= bundle.packets().size());
    Occluders occluders;
    HWY_DYNAMIC_DISPATCH(find_occluders)(bundle, planes.data(), cell, occluders);
    return occluders;
}

SweepId* keep_visible(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                      const Occluders& occluders, SweepId* kept) {
    MILLFIELD_ASSERT(planes.size() >= bundle.packets().size());
    return HWY_DYNAMIC_DISPATCH(write_visible)(bundle, planes.data(), occluders, kept);
}

}  // namespace millfield
#endif
