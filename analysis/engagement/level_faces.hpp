#pragma once

// The search for floors and ceilings near a cutter. Engagement jumps at them, so bands must end
// there.

#include <limits>
#include <unordered_map>

#include "analysis/engagement/nearby_material.hpp"

namespace millfield {

/// Faces that are square to a tool's axis, by their heights along it.
struct LevelFaces {
    /// The floors and ceilings of earlier cuts, and the stock's own faces.
    std::vector<double> heights{};
    /// Below this height, no material has air under it but at the stock's bottom.
    double lowest_overhang = std::numeric_limits<double>::infinity();
};

/// Finds the faces in one workpiece, which must outlive it. It remembers those of each leaf.
class LevelFaceFinder {
public:
    explicit LevelFaceFinder(const Workpiece& before) : before_(before) {}

    /// The faces that may bound the engagement, in order, with heights above the tip. The lowest
    /// overhang holds only if the nearby leaves were asked for.
    [[nodiscard]] LevelFaces near(const Station& station, const CutterOutline& cutter,
                                  const NearbyMaterial& nearby);

private:
    const LevelFaces& faces_in(LeafList leaf);

    const Workpiece& before_;
    Vec3 axis_ = Vec3::Zero();
    /// For each leaf's address, its faces along `axis_`, with heights above the origin.
    std::unordered_map<const LeafList::Word*, LevelFaces> leaves_;
    std::vector<SweepId> ids_;
};

}  // namespace millfield
