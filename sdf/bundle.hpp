#pragma once

#include <array>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

inline constexpr std::size_t packet_width = 8;

/// One number for each sweep of a packet, or for each corner of a cell.
struct alignas(64) Row : std::array<double, packet_width> {};

/// Up to eight sweeps of one profile and kernel, laid out for SIMD. Each is held as its chord and
/// its stray, which is all that bounds need. Spare lanes repeat the first sweep.
struct Packet {
    std::array<Row, 3> start;
    std::array<Row, 3> travel;
    Row per_length2;  ///< 1 / |travel|², or 0
    Row per_run2;     ///< the same for the horizontal part of travel
    Row stray;
    std::array<SweepId, packet_width> ids;
    const Profile* profile;
    std::uint32_t count;
    Kernel kernel;
    bool curved;  ///< some lane has a stray
};

/// A list of sweeps, copied out of their table for the kernels. Keep one for each worker and
/// gather into it again, which reuses its memory.
class Bundle {
public:
    void gather(const SweepTable& table, std::span<const SweepId> ids);

    [[nodiscard]] const SweepTable& table() const { return *table_; }
    [[nodiscard]] std::span<const Packet> packets() const { return {packets_.data(), used_}; }

private:
    Packet& packet_for(const Sweep& sweep);

    const SweepTable* table_ = nullptr;
    std::vector<Packet> packets_;
    std::size_t used_ = 0;
};

/// The instruction set that the kernels run on, such as "AVX2".
[[nodiscard]] const char* simd_target();

}  // namespace millfield
