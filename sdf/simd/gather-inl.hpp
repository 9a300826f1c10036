// From the table's rows to packets.

#if defined(MILLFIELD_GATHER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_GATHER_INL
#undef MILLFIELD_GATHER_INL
#else
#define MILLFIELD_GATHER_INL
#endif

#include <algorithm>
#include <cstring>
#include <limits>

#include "sdf/simd/lanes-inl.hpp"
#include "sdf/tolerance.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// Level and slanted moves take turns, and so do the pieces of a tool. Looking back a little keeps
/// their packets full without a sort.
inline Packet& packet_for(const Sweep& sweep, std::vector<Packet>& packets, std::size_t& used) {
    constexpr std::size_t look_back = 6;
    for (std::size_t back = 1; back <= std::min(used, look_back); ++back) {
        Packet& packet = packets[used - back];
        if (packet.profile != &sweep.profile || packet.kernel != sweep.form.kernel) continue;
        if (packet.count < packet_width) return packet;
        break;
    }
    if (used == packets.size()) packets.emplace_back();
    Packet& packet = packets[used++];
    packet.profile = &sweep.profile;
    packet.kernel = sweep.form.kernel;
    packet.count = 0;
    return packet;
}

/// Fills the packet with sweeps from the front of `ids` that belong in it, and returns how many.
HWY_INLINE std::size_t take_ids(const SweepTable& table, std::span<const SweepId> ids,
                                Packet& packet) {
    const Form& first = table.form_of(ids[0]);
    if (packet.count == 0 && ids.size() >= packet_width) {
        std::uint32_t differs = 0;
        for (std::size_t i = 1; i < packet_width; ++i)
            differs |= table.knot(ids[i]).form ^ table.knot(ids[0]).form;
        if (differs == 0) {
            std::memcpy(packet.ids.data(), ids.data(), sizeof(packet.ids));
            packet.stray.fill(static_cast<Scalar>(first.stray));
            return packet.count = packet_width;
        }
    }
    const std::size_t room = std::min(ids.size(), packet_width - packet.count);
    std::size_t taken = 0;
    for (; taken < room; ++taken) {
        const Form& form = table.form_of(ids[taken]);
        if (form.profile != first.profile || form.kernel != first.kernel) break;
        packet.ids[packet.count + taken] = ids[taken];
        packet.stray[packet.count + taken] = static_cast<Scalar>(form.stray);
    }
    packet.count += static_cast<std::uint32_t>(taken);
    return taken;
}

using KnotTag = hn::CappedTag<double, 4>;
using QuadTag = hn::Rebind<Scalar, KnotTag>;

template <class Doubles>
HWY_INLINE hn::Vec<QuadTag> as_scalars(Doubles value) {
    if constexpr (std::is_same_v<Scalar, double>) {
        return value;
    } else {
        return hn::DemoteTo(QuadTag(), value);
    }
}

/// A knot is read as four doubles, of which the last is not a number and is dropped.
HWY_INLINE void store_chord(const Knot& end, const double* origin, Scalar* start, Scalar* travel) {
    const auto* to = reinterpret_cast<const double*>(&end);  // NOLINT(*-reinterpret-cast)
    for (std::size_t i = 0; i < 4; i += hn::Lanes(KnotTag())) {
        const auto is_tip = hn::FirstN(KnotTag(), 3 - i);
        const auto from = hn::IfThenElseZero(is_tip, hn::LoadU(KnotTag(), to - 4 + i));
        const auto way = hn::IfThenElseZero(is_tip, hn::LoadU(KnotTag(), to + i)) - from;
        hn::StoreU(as_scalars(from - hn::LoadU(KnotTag(), origin + i)), QuadTag(), start + i);
        hn::StoreU(as_scalars(way), QuadTag(), travel + i);
    }
}

HWY_INLINE Point load_quads(const Scalar* quads, std::size_t lane) {
    Point point;
    Real unused;
    hn::LoadInterleaved4(Tag(), quads + 4 * lane, point.x, point.y, point.z, unused);
    return point;
}

HWY_INLINE void fill(const SweepTable& table, const std::array<double, 4>& origin, double reach,
                     Packet& packet) {
    // No kernel rounds more than a dozen times on the way to a value.
    constexpr double blur_per_size = 8 * std::numeric_limits<Scalar>::epsilon();
    std::array<Scalar, 4 * packet_width> starts;
    std::array<Scalar, 4 * packet_width> travels;
    for (std::size_t lane = packet.count; lane < packet_width; ++lane) {
        packet.ids[lane] = packet.ids[0];
        packet.stray[lane] = packet.stray[0];
    }
    for (std::size_t lane = 0; lane < packet_width; ++lane) {
        store_chord(table.knot(packet.ids[lane]), origin.data(), &starts[4 * lane],
                    &travels[4 * lane]);
    }
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Point start = load_quads(starts.data(), lane);
        Point travel = load_quads(travels.data(), lane);
        store(start, packet.start, lane);
        store(travel, packet.travel, lane);
        store(inverse_or_zero(dot(travel, travel)), packet.per_length2, lane);
        store(inverse_or_zero(dot_xy(travel, travel)), packet.per_run2, lane);
        const Real size =
            sum_of_sizes(start) + sum_of_sizes(travel) + all(reach + packet.profile->radius);
        store(all(blur_per_size) * size + all(2 * tie), packet.blur, lane);
    }
}

/// Returns the number of packets.
inline std::size_t gather_packets(const SweepTable& table, std::span<const SweepId> ids,
                                  const Box& box, std::vector<Packet>& packets) {
    std::size_t used = 0;
    while (!ids.empty())
        ids = ids.subspan(take_ids(table, ids, packet_for(table[ids[0]], packets, used)));
    const std::array<double, 4> origin = {box.center().x(), box.center().y(), box.center().z(), 0};
    const double reach = box.sizes().sum() / 2;
    for (std::size_t i = 0; i < used; ++i) fill(table, origin, reach, packets[i]);
    return used;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
