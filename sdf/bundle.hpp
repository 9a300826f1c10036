#pragma once

// Lists of sweeps in the layout that the SIMD kernels read, in which each lane holds one sweep.

#include <array>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// The number of sweeps in a packet. Narrower instruction sets take a packet in several steps.
inline constexpr std::size_t packet_width = 8;

/// One number for each sweep of a packet, or for each corner of a cell.
template <class Scalar>
struct alignas(sizeof(Scalar) * packet_width) RowOf : std::array<Scalar, packet_width> {};

/// Up to eight sweeps that have one profile and kernel, and are all upright or all tilted. Each is
/// held as its chord and its chord error, which is all that bounds need. Spare lanes repeat the
/// first sweep.
template <class Scalar>
struct PacketOf {
    using Row = RowOf<Scalar>;

    std::array<Row, 3> start;  ///< from the bundle's origin
    std::array<Row, 3> travel;
    Row inverse_length2;     ///< 1 / |travel|², or 0
    Row inverse_xy_length2;  ///< the same for the horizontal part of travel
    Row chord_error;
    /// The most that rounding can change the sweep's field by, within the bundle's box.
    Row float_error;
    std::array<SweepId, packet_width> ids;
    const Profile* profile;
    /// How many lanes are in use.
    std::uint32_t count;
    /// How many packets in a row, from this one on, have its profile, its kernel and its `tilted`.
    std::uint32_t similar_packets;
    Kernel kernel;
    /// If true, each chord is given in the sweep's own frame, whose axes are `basis`, and its chord
    /// error holds only within the bundle's box.
    bool tilted;
    std::array<std::array<Row, 3>, 3> basis;
};

/// A list of sweeps, copied out of their table into packets. It is in floats, which fill twice as
/// many lanes as doubles, so it serves for bounds and never for exact answers. Keep one for each
/// worker and gather into it again, which reuses its memory.
class Bundle {
public:
    /// Replaces the contents with `ids`, perhaps in another order. The bundle is good only for
    /// points within `box`, whose centre becomes its origin.
    void gather(const SweepTable& table, std::span<const SweepId> ids, const Box& box);

    [[nodiscard]] const SweepTable& table() const { return *table_; }
    [[nodiscard]] const Vec3& origin() const { return origin_; }
    [[nodiscard]] std::span<const PacketOf<float>> packets() const {
        return {packets_.data(), used_};
    }

private:
    const SweepTable* table_ = nullptr;
    Vec3 origin_ = Vec3::Zero();
    std::vector<PacketOf<float>> packets_;
    std::size_t used_ = 0;
};

/// The instruction set that the kernels run on, such as "AVX2".
[[nodiscard]] const char* simd_target();

}  // namespace millfield
