#pragma once

// A quick filter for the sweeps that are parallel to the cutter: which of them can reach an arc?
//
// In the plane of a band, such a sweep lies within two discs about the ends of its plan. Testing an
// arc against those takes a few operations in floats, for several sweeps at once.

#include <vector>

#include "analysis/engagement/band_circle.hpp"
#include "sdf/sweep_table.hpp"

namespace millfield {

/// A list of parallel sweeps in the frame of one station. It grows as its bands find more.
class SectionBounds {
public:
    /// Empties the list. The station must last until the next call.
    void move_to(const Station& station);
    /// Adds a sweep, unless it has been added lately.
    void add(const Sweep& sweep);
    [[nodiscard]] std::size_t size() const { return ids_.size(); }

    /// Appends the sweeps from the index `first` on that may reach an arc of the band.
    void find_reaching(const Band& band, Span arc, std::size_t first,
                       std::vector<SweepId>& found) const;

private:
    static constexpr std::size_t width = 8;
    using Lanes = Eigen::Array<float, width, 1>;

    /// One end of each plan, and its distance from the axis.
    struct Ends {
        Lanes x = Lanes::Zero();
        Lanes y = Lanes::Zero();
        Lanes distance = Lanes::Zero();
    };

    /// Several sweeps. Each has the outline of its piece at its lowest pose, up to its highest top.
    struct Group {
        std::array<Ends, 2> ends;
        Lanes half_length2 = Lanes::Zero();
        Lanes bottom = Lanes::Zero();
        Lanes top = Lanes::Constant(-coordinate_limit);
        /// These are as in Profile, but with heights above the station's tip and with room for the
        /// chord error and for rounding.
        Lanes core_radius = Lanes::Zero();
        Lanes corner_height = Lanes::Zero();
        Lanes corner_radius2 = Lanes::Zero();
        Lanes radius = Lanes::Zero();
        /// The height above the corner's centre at which the flank starts, and the flank's slope.
        Lanes flank_start = Lanes::Zero();
        Lanes flank_tan = Lanes::Zero();
    };

    const Station* station_ = nullptr;
    std::vector<SweepId> ids_;
    std::vector<Group> groups_;
    /// For the lowest bits of an id, the last index in `ids_` of one that has them.
    std::array<std::uint32_t, 1024> index_by_bits_{};
};

}  // namespace millfield
