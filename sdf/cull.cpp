#include "sdf/cull.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/cull.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/chord-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

using Corners = std::array<Real, 8>;

/// A search that is closer than this to the field gains nothing on the field's own curvature.
Accuracy accuracy_in(const Box& cell) {
    return {.absolute = 0.005 * cell.sizes().maxCoeff()};
}

void find_lower_planes(const Bundle& bundle, const Box& cell, LowerPlanes* planes) {
    const Point centre = all(Vec3(cell.center()));
    const Point half = all(Vec3(cell.sizes() / 2));
    const Accuracy accuracy = accuracy_in(cell);
    for (const Packet& packet : bundle.packets()) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            const Bounds bounds = bounds_of(packet, chords_of(packet, lane), centre, accuracy);
            const Point& slope = bounds.gradient;
            store(bounds.lower, planes->centre, lane);
            store({slope.x * half.x, slope.y * half.y, slope.z * half.z}, planes->rise, lane);
        }
        ++planes;
    }
}

HWY_INLINE Corners corners_of(Real centre, const Point& rise) {
    const Real below = centre - rise.z;
    const Real above = centre + rise.z;
    const Real sum = rise.x + rise.y;
    const Real difference = rise.x - rise.y;
    return {below - sum, below + difference, below - difference, below + sum,
            above - sum, above + difference, above - difference, above + sum};
}

HWY_INLINE Mask reaches(Real centre, const Point& rise) {
    return centre - hn::Abs(rise.x) - hn::Abs(rise.y) - hn::Abs(rise.z) <= all(skin + tie);
}

// The lowest of many values is found together with its place, in one running minimum: the values
// are made positive and their last bits replaced by the place. A near tie goes to the first.
constexpr std::uint64_t place_bits = 0xFFFF;

HWY_INLINE Real tagged(Real positive_value, Real places) {
    return hn::Or(hn::And(positive_value, all(std::bit_cast<double>(~place_bits))), places);
}

HWY_INLINE Real places_from(std::size_t first) {
    return hn::BitCast(Tag(), hn::Iota(hn::RebindToUnsigned<Tag>(), first));
}

/// Writes the places of the sweeps whose planes are lowest at the centre and at each corner, each
/// place once. Returns how many there are, which is 0 if no sweep reaches the cell.
std::size_t find_deepest(std::span<const LowerPlanes> planes, std::array<std::size_t, 9>& places) {
    std::array<Real, 9> lowest;
    for (Real& value : lowest) value = all(far);
    bool reached = false;
    for (std::size_t packet = 0; packet < planes.size(); ++packet) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            const Real centre = load(planes[packet].centre, lane);
            const Point rise = load(planes[packet].rise, lane);
            if (!any(reaches(centre, rise))) continue;
            reached = true;
            const Real tags = places_from(packet * packet_width + lane);
            const Real lifted = centre + all(4 * coordinate_limit);
            const Corners corners = corners_of(lifted, rise);
            lowest[0] = hn::Min(lowest[0], tagged(lifted, tags));
            for (std::size_t i = 0; i < 8; ++i) {
                lowest[i + 1] = hn::Min(lowest[i + 1], tagged(corners[i], tags));
            }
        }
    }
    if (!reached) return 0;
    std::size_t count = 0;
    for (const Real& candidate : lowest) {
        const std::size_t place = std::bit_cast<std::uint64_t>(least(candidate)) & place_bits;
        bool fresh = true;
        for (std::size_t i = 0; i < count; ++i) fresh &= places[i] != place;
        places[count] = place;
        count += fresh ? 1 : 0;
    }
    return count;
}

HWY_INLINE Point corners_of(const Box& cell, std::size_t lane) {
    static constexpr std::array<Row, 3> upper = {
        {{{0, 1, 0, 1, 0, 1, 0, 1}}, {{0, 0, 1, 1, 0, 0, 1, 1}}, {{0, 0, 0, 0, 1, 1, 1, 1}}}};
    const Point is_upper = load(upper, lane);
    const Point low = all(cell.min());
    const Point high = all(cell.max());
    return {pick(is_upper.x > all(0), high.x, low.x), pick(is_upper.y > all(0), high.y, low.y),
            pick(is_upper.z > all(0), high.z, low.z)};
}

/// Returns whether the sweep removes the whole cell.
bool measure_cover(const Packet& packet, std::size_t place, const Box& cell, Cover& cover) {
    const Chord chord = one_chord_of(packet, place);
    bool emptied = true;
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        const Real upper =
            bounds_of(packet, chord, corners_of(cell, lane), accuracy_in(cell)).upper;
        store(upper, cover.corners, lane);
        emptied &= !any(upper > all(skin - tie));
    }
    cover.id = packet.ids[place];
    return emptied;
}

/// On a floor many fields are equal at the centre and at the corners, so the deepest of them need
/// not be one that spans the cell. This looks for such a one directly.
void find_lid(const Packet& packet, const Box& cell, Covers& covers) {
    const Profile& profile = *packet.profile;
    const double room = profile.core_radius - cell.sizes().head<2>().norm() / 2;
    if (packet.kernel != Kernel::level || room <= 0) return;
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        const Chord chord = chords_of(packet, lane);
        const Point offset = all(Vec3(cell.center())) - chord.start;
        const Point away = offset - nearest_in_plan(chord, offset) * chord.travel;
        const Real spare = hn::Max(all(room) - chord.stray, all(0));
        const Mask spans = hn::And(dot_xy(away, away) < spare * spare,
                                   chord.start.z >= all(cell.max().z() - profile.top));
        const Mask low = chord.start.z < all(covers.lid_height + noise - profile.bottom);
        for (unsigned bits = bits_of(hn::And(spans, low)); bits != 0; bits &= bits - 1) {
            const std::size_t place = lane + std::countr_zero(bits);
            const double height = packet.start[2][place] + profile.bottom;
            const bool level_with = height < covers.lid_height + noise;
            if (height < covers.lid_height - noise ||
                (level_with && packet.ids[place] < covers.lid)) {
                covers.lid_height = height;
                covers.lid = packet.ids[place];
            }
        }
    }
}

void choose_covers(const Bundle& bundle, const LowerPlanes* planes, const Box& cell,
                   Covers& covers) {
    const std::span<const Packet> packets = bundle.packets();
    std::array<std::size_t, 9> places{};
    covers.count = find_deepest({planes, packets.size()}, places);
    if (covers.count == 0) return;
    for (std::size_t i = 0; i < covers.count && !covers.emptied; ++i) {
        covers.emptied = measure_cover(packets[places[i] / packet_width], places[i] % packet_width,
                                       cell, covers.deepest[i]);
    }
    if (covers.emptied) return;
    for (const Packet& packet : packets) find_lid(packet, cell, covers);
    covers.emptied = covers.lid_height < cell.min().z() + skin - tie;
}

/// How much deeper than a sweep its cover must be. No two sweeps can then hide each other.
HWY_INLINE Real lead_needed(Real ids, SweepId cover) {
    return pick(ids > all(cover), all(-noise), all(2 * tie));
}

HWY_INLINE Mask hidden_by(const Cover& cover, const Corners& plane, Real ids) {
    Corners lead;
    for (std::size_t i = 0; i < 8; ++i) lead[i] = plane[i] - all(cover.corners[i]);
    const Real low = hn::Min(hn::Min(lead[0], lead[1]), hn::Min(lead[2], lead[3]));
    const Real high = hn::Min(hn::Min(lead[4], lead[5]), hn::Min(lead[6], lead[7]));
    return hn::Min(low, high) >= lead_needed(ids, cover.id);
}

HWY_INLINE Mask above_lid(const Packet& packet, std::size_t lane, const Covers& covers, Real ids) {
    Real lowest = load(packet.start[2], lane) + hn::Min(load(packet.travel[2], lane), all(0));
    if (packet.kernel != Kernel::level) lowest = lowest - load(packet.stray, lane);
    return lowest + all(packet.profile->bottom - covers.lid_height) >= lead_needed(ids, covers.lid);
}

HWY_INLINE Mask visible(const Packet& packet, const LowerPlanes& planes, std::size_t lane,
                        const Covers& covers) {
    const Real centre = load(planes.centre, lane);
    const Point rise = load(planes.rise, lane);
    Mask keep = reaches(centre, rise);
    if (!any(keep)) return keep;
    const hn::Rebind<std::uint32_t, Tag> id_tag;
    const Real ids = hn::PromoteTo(Tag(), hn::BitCast(hn::RebindToSigned<decltype(id_tag)>(),
                                                      hn::LoadU(id_tag, packet.ids.data() + lane)));
    if (covers.lid != 0) keep = hn::AndNot(above_lid(packet, lane, covers, ids), keep);
    const Corners plane = corners_of(centre, rise);
    for (std::size_t i = 0; i < covers.count; ++i) {
        keep = hn::AndNot(hidden_by(covers.deepest[i], plane, ids), keep);
    }
    return keep;
}

/// Writes up to a whole packet past the end that it returns.
SweepId* keep_visible(const Bundle& bundle, const LowerPlanes* planes, const Covers& covers,
                      SweepId* kept) {
    const hn::CappedTag<std::uint32_t, packet_width> id_tag;
    for (const Packet& packet : bundle.packets()) {
        unsigned bits = 0;
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            bits |= bits_of(visible(packet, *planes, lane, covers)) << lane;
        }
        bits &= (1U << packet.count) - 1;
        for (std::size_t lane = 0; lane < packet_width; lane += hn::Lanes(id_tag)) {
            const std::array<std::uint8_t, 8> mask = {static_cast<std::uint8_t>(bits >> lane)};
            kept += hn::CompressBitsStore(hn::LoadU(id_tag, packet.ids.data() + lane), mask.data(),
                                          id_tag, kept);
        }
        ++planes;
    }
    return kept;
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(find_lower_planes);
HWY_EXPORT(choose_covers);
HWY_EXPORT(keep_visible);

void find_lower_planes(const Bundle& bundle, const Box& cell, std::vector<LowerPlanes>& planes) {
    if (planes.size() < bundle.packets().size()) planes.resize(bundle.packets().size());
    HWY_DYNAMIC_DISPATCH(find_lower_planes)(bundle, cell, planes.data());
}

Covers choose_covers(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                     const Box& cell) {
    Covers covers;
    HWY_DYNAMIC_DISPATCH(choose_covers)(bundle, planes.data(), cell, covers);
    return covers;
}

void keep_visible(const Bundle& bundle, const std::vector<LowerPlanes>& planes,
                  const Covers& covers, std::vector<SweepId>& kept) {
    const std::size_t before = kept.size();
    kept.resize(before + bundle.packets().size() * packet_width);
    const SweepId* end =
        HWY_DYNAMIC_DISPATCH(keep_visible)(bundle, planes.data(), covers, kept.data() + before);
    kept.resize(end - kept.data());
}

}  // namespace millfield
#endif
