#include "sdf/bundle.hpp"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/bundle.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

/// Copies the first lane into the spare ones.
void pad(Row& row, std::uint32_t count) {
    const Real first = all(row[0]);
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        store(pick(lane_numbers(lane) < all(count), load(row, lane), first), row, lane);
    }
}

void finish(Packet& packet) {
    if (packet.count < packet_width) {
        for (Row& row : packet.start) pad(row, packet.count);
        for (Row& row : packet.travel) pad(row, packet.count);
        pad(packet.stray, packet.count);
        std::fill(packet.ids.begin() + packet.count, packet.ids.end(), packet.ids[0]);
    }
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        const Point travel = load(packet.travel, lane);
        store(inverse_or_zero(dot(travel, travel)), packet.per_length2, lane);
        store(inverse_or_zero(dot_xy(travel, travel)), packet.per_run2, lane);
    }
}

void finish_all(std::span<Packet> packets) {
    for (Packet& packet : packets) finish(packet);
}

const char* target_name() {
    return hwy::TargetName(HWY_TARGET);
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(finish_all);
HWY_EXPORT(target_name);

Packet& Bundle::packet_for(const Sweep& sweep) {
    // Level and slanted moves take turns, and so do the pieces of a tool. Looking back a little
    // keeps their packets full without a sort.
    constexpr std::size_t look_back = 6;
    for (std::size_t back = 1; back <= std::min(used_, look_back); ++back) {
        Packet& packet = packets_[used_ - back];
        if (packet.profile != &sweep.profile || packet.kernel != sweep.form.kernel) continue;
        if (packet.count < packet_width) return packet;
        break;
    }
    if (used_ == packets_.size()) packets_.emplace_back();
    Packet& packet = packets_[used_++];
    packet.profile = &sweep.profile;
    packet.kernel = sweep.form.kernel;
    packet.count = 0;
    packet.curved = false;
    return packet;
}

void Bundle::gather(const SweepTable& table, std::span<const SweepId> ids) {
    table_ = &table;
    used_ = 0;
    for (std::size_t next = 0; next < ids.size();) {
        const Sweep first = table[ids[next]];
        Packet& packet = packet_for(first);
        std::uint32_t lane = packet.count;
        for (; lane < packet_width && next < ids.size(); ++lane, ++next) {
            const Sweep sweep = table[ids[next]];
            if (sweep.form.profile != first.form.profile || sweep.form.kernel != packet.kernel) {
                break;
            }
            for (int axis = 0; axis < 3; ++axis) {
                packet.start[axis][lane] = sweep.start[axis];
                packet.travel[axis][lane] = sweep.end[axis] - sweep.start[axis];
            }
            packet.stray[lane] = sweep.form.stray;
            packet.curved |= sweep.form.stray > 0;
            packet.ids[lane] = ids[next];
        }
        packet.count = lane;
    }
    HWY_DYNAMIC_DISPATCH(finish_all)({packets_.data(), used_});
}

const char* simd_target() {
    return HWY_DYNAMIC_DISPATCH(target_name)();
}

}  // namespace millfield
#endif
