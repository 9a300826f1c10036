#pragma once

#include <array>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

inline constexpr std::size_t packet_width = 8;

/// One number for each sweep of a packet, or for each corner of a cell.
template <class Scalar>
struct alignas(sizeof(Scalar) * packet_width) RowOf : std::array<Scalar, packet_width> {};

/// Up to eight sweeps of one profile and kernel, all upright or all tilted, laid out for SIMD. Each
/// is held as its chord and its stray, which is all that bounds need. Spare lanes repeat the first
/// sweep.
template <class Scalar>
struct PacketOf {
    using Row = RowOf<Scalar>;

    std::array<Row, 3> start;  ///< from the bundle's origin
    std::array<Row, 3> travel;
    Row inverse_length2;     ///< 1 / |travel|², or 0
    Row inverse_xy_length2;  ///< the same for the horizontal part of travel
    Row chord_error;
    /// The most that rounding can do to the sweep's field within the bundle's box.
    Row float_error;
    std::array<SweepId, packet_width> ids;
    const Profile* profile;
    std::uint32_t count;
    /// How many packets, from this one on, have its profile, its kernel and its `tilted`.
    std::uint32_t similar_packets;
    Kernel kernel;
    /// Then each chord is in its own frame, whose directions are in `triad`, and its stray holds
    /// only within the bundle's box.
    bool tilted;
    std::array<std::array<Row, 3>, 3> basis;
};

/// A list of sweeps, copied out of their table for the kernels. It is in floats, which have twice
/// the lanes, so it gives bounds and never answers. Keep one for each worker and gather into it
/// again, which reuses its memory.
class Bundle {
public:
    /// The kernels will be asked about points within `box`, whose centre becomes the origin.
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
