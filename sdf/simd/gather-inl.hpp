// Filling the packets of a Bundle from a SweepTable. Sweeps are first grouped into packets by their
// kind, and then their knots are transposed into lanes and rounded to floats.

#if defined(MILLFIELD_GATHER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef MILLFIELD_GATHER_INL
#undef MILLFIELD_GATHER_INL
#else
#define MILLFIELD_GATHER_INL
#endif

#include <algorithm>
#include <cstring>
#include <limits>

#include "sdf/simd/tilt-inl.hpp"
#include "sdf/tolerance.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {
namespace {

/// A packet with room for this kind of sweep. Level and slanted moves often alternate, and so do
/// the pieces of a tool. Looking back over a few packets keeps them full without a sort.
inline Packet& packet_for(const Sweep& sweep, std::vector<Packet>& packets, std::size_t& used) {
    constexpr std::size_t max_look_back = 6;
    for (std::size_t back = 1; back <= std::min(used, max_look_back); ++back) {
        Packet& packet = packets[used - back];
        if (packet.profile != &sweep.profile || packet.kernel != sweep.type.kernel ||
            packet.tilted != sweep.type.is_tilted())
            continue;
        if (packet.count < packet_width) return packet;
        break;
    }
    if (used == packets.size()) packets.emplace_back();
    Packet& packet = packets[used++];
    packet.profile = &sweep.profile;
    packet.kernel = sweep.type.kernel;
    packet.tilted = sweep.type.is_tilted();
    packet.count = 0;
    return packet;
}

/// Fills the packet with sweeps from the front of `ids` that belong in it, and returns how many.
HWY_INLINE std::size_t take_ids(const SweepTable& table, std::span<const SweepId> ids,
                                Packet& packet) {
    const SweepType& first = table.type_of(ids[0]);
    if (packet.count == 0 && ids.size() >= packet_width) {
        std::uint32_t differs = 0;
        for (std::size_t i = 1; i < packet_width; ++i)
            differs |= table.knot(ids[i]).type ^ table.knot(ids[0]).type;
        if (differs == 0) {
            std::memcpy(packet.ids.data(), ids.data(), sizeof(packet.ids));
            packet.chord_error.fill(static_cast<Scalar>(first.chord_error));
            return packet.count = packet_width;
        }
    }
    MILLFIELD_ASSERT(packet.count < packet_width);
    const std::size_t room = std::min(ids.size(), packet_width - packet.count);
    std::size_t taken = 0;
    for (; taken < room; ++taken) {
        const SweepType& type = table.type_of(ids[taken]);
        if (type.profile != first.profile || type.kernel != first.kernel ||
            type.is_tilted() != first.is_tilted())
            break;
        packet.ids[packet.count + taken] = ids[taken];
        packet.chord_error[packet.count + taken] = static_cast<Scalar>(type.chord_error);
    }
    packet.count += static_cast<std::uint32_t>(taken);
    return taken;
}

using KnotTag = hn::CappedTag<double, 4>;
using QuadTag = hn::Rebind<Scalar, KnotTag>;

/// The starts of a packet's eight chords, and the differences to their ends, on the way from a
/// column of the table to lanes. The subtraction is done in doubles, so distance from the part's
/// origin costs no precision.
class KnotBuffer {
public:
    /// Reads a column of Knot or KnotAxis. Each row is loaded as four doubles, of which the last is
    /// not a coordinate and is masked out.
    template <class Column>
    HWY_INLINE void read(const Column& column, const Packet& packet,
                         const std::array<double, 4>& origin) {
        static_assert(sizeof(column[0]) == 4 * sizeof(double));
        for (std::size_t lane = 0; lane < packet_width; ++lane) {
            // NOLINTNEXTLINE(*-reinterpret-cast)
            const auto* to = reinterpret_cast<const double*>(&column[packet.ids[lane]]);
            for (std::size_t i = 0; i < 4; i += hn::Lanes(KnotTag())) {
                const auto is_point = hn::FirstN(KnotTag(), 3 - i);
                const auto from = hn::IfThenElseZero(is_point, hn::LoadU(KnotTag(), to - 4 + i));
                const auto difference =
                    hn::IfThenElseZero(is_point, hn::LoadU(KnotTag(), to + i)) - from;
                hn::StoreU(hn::DemoteTo(QuadTag(), from - hn::LoadU(KnotTag(), &origin[i])),
                           QuadTag(), &starts_[4 * lane + i]);
                hn::StoreU(hn::DemoteTo(QuadTag(), difference), QuadTag(),
                           &differences_[4 * lane + i]);
            }
        }
    }

    [[nodiscard]] HWY_INLINE Point starts(std::size_t lane) const {
        return points(&starts_[4 * lane]);
    }
    [[nodiscard]] HWY_INLINE Point differences(std::size_t lane) const {
        return points(&differences_[4 * lane]);
    }

private:
    static HWY_INLINE Point points(const Scalar* quads) {
        Point point;
        Real unused;
        hn::LoadInterleaved4(Tag(), quads, point.x, point.y, point.z, unused);
        return point;
    }

    std::array<Scalar, 4 * packet_width> starts_;
    std::array<Scalar, 4 * packet_width> differences_;
};

/// The sphere about the bundle's box. The centre is padded like a Knot.
struct BoundingSphere {
    std::array<double, 4> centre;
    double radius;
};

HWY_INLINE void store_chords(const Point& start, const Point& travel, const BoundingSphere& sphere,
                             Packet& packet, std::size_t lane) {
    // The float error is relative to the largest numbers involved. No kernel rounds more than a
    // dozen times on the way to a value, and a change of frame does so again.
    const double error_per_size =
        (packet.tilted ? 16 : 8) * double{std::numeric_limits<Scalar>::epsilon()};
    const Profile& profile = *packet.profile;
    store(start, packet.start, lane);
    store(travel, packet.travel, lane);
    store(inverse_or_zero(dot(travel, travel)), packet.inverse_length2, lane);
    store(inverse_or_zero(dot_xy(travel, travel)), packet.inverse_xy_length2, lane);
    const Real size = l1_norm(start) + l1_norm(travel) +
                      splat(2 * sphere.radius + std::max(profile.radius, profile.corner_radius));
    store(splat(error_per_size) * size + splat(2 * tie_tolerance), packet.float_error, lane);
}

inline void fill_tilted(const SweepTable& table, const KnotBuffer& tips,
                        const BoundingSphere& sphere, Packet& packet) {
    KnotBuffer axes;
    axes.read(table.columns().axes, packet, {});
    Row axis_errors{};
    for (std::size_t lane = 0; lane < packet_width && !table.columns().rotary_moves.empty();
         ++lane) {
        axis_errors[lane] = static_cast<Scalar>(table.type_of(packet.ids[lane]).axis_error_rad);
    }
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        TiltedChord chord{
            tips.starts(lane),      tips.differences(lane),         axes.starts(lane),
            axes.differences(lane), load(packet.chord_error, lane), load(axis_errors, lane)};
        Basis basis = as_translation(*packet.profile, sphere.radius, chord);
        store(basis.x, packet.basis[0], lane);
        store(basis.y, packet.basis[1], lane);
        store(basis.z, packet.basis[2], lane);
        store(chord.chord_error, packet.chord_error, lane);
        store_chords(chord.start, chord.travel, sphere, packet, lane);
    }
}

HWY_INLINE void fill_spare_lanes(Packet& packet) {
    for (std::size_t lane = packet.count; lane < packet_width; ++lane) {
        packet.ids[lane] = packet.ids[0];
        packet.chord_error[lane] = packet.chord_error[0];
    }
}

HWY_INLINE void fill(const SweepTable& table, const KnotBuffer& tips, const BoundingSphere& sphere,
                     Packet& packet) {
    if (packet.tilted) return fill_tilted(table, tips, sphere, packet);
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        store_chords(tips.starts(lane), tips.differences(lane), sphere, packet, lane);
    }
}

HWY_INLINE void count_similar_packets(std::span<Packet> packets) {
    const auto kind = [&](std::size_t i) {
        return std::tie(packets[i].profile, packets[i].kernel, packets[i].tilted);
    };
    for (std::size_t i = packets.size(); i-- > 0;)
        packets[i].similar_packets = i + 1 < packets.size() && kind(i) == kind(i + 1)
                                         ? packets[i + 1].similar_packets + 1
                                         : 1;
}

/// Fills `packets` from the start, enlarging it if need be, and returns how many it has used.
inline std::size_t gather_packets(const SweepTable& table, std::span<const SweepId> ids,
                                  const Box& box, std::vector<Packet>& packets) {
    constexpr std::size_t look_ahead = 4 * packet_width;
    std::size_t used = 0;
    for (std::size_t taken = 0, fetched = 0; taken < ids.size();) {
        const std::size_t ahead = std::min(taken + look_ahead, ids.size());
        table.prefetch(ids.subspan(fetched, ahead - fetched));
        fetched = ahead;
        MILLFIELD_ASSERT(table.is_sweep(ids[taken]));
        taken += take_ids(table, ids.subspan(taken), packet_for(table[ids[taken]], packets, used));
    }
    count_similar_packets({packets.data(), used});
    const BoundingSphere sphere{{box.center().x(), box.center().y(), box.center().z(), 0},
                                box.sizes().norm() / 2};
    // A wide load stalls if it follows the narrow stores that wrote its data, so several packets
    // are read before any is filled.
    std::array<KnotBuffer, 8> tips;
    for (std::size_t first = 0; first < used; first += tips.size()) {
        const std::span<Packet> some(&packets[first], std::min(tips.size(), used - first));
        for (std::size_t i = 0; i < some.size(); ++i) {
            fill_spare_lanes(some[i]);
            tips[i].read(table.columns().knots, some[i], sphere.centre);
        }
        for (std::size_t i = 0; i < some.size(); ++i) fill(table, tips[i], sphere, some[i]);
    }
    return used;
}

}  // namespace
}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
