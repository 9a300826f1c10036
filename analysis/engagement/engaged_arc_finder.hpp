#pragma once

#include "analysis/engagement/band_circle.hpp"
#include "analysis/engagement/nearby_material.hpp"
#include "octree/leaf_bundle_cache.hpp"
#include "sdf/cull.hpp"
#include "sdf/ray_marcher.hpp"

namespace millfield {

/// Finds the engaged arcs of one band after another. It starts from all that advances, takes away
/// the few sweeps that bounded the last band, and only then looks up what is left: in the
/// workpiece's tree, and among the recent sweeps. So most of the cutter is never looked up at all.
class RingSearch {
public:
    explicit RingSearch(const Workpiece& before) : before_(before) {}

    /// Both must last until the next call.
    void move_to(const Station& station, const Vicinity& near);
    [[nodiscard]] Arcs arcs_of(const Band& band);

private:
    bool take_away(Sweep sweep);
    void try_sweep(SweepId id);
    void check_branch(const Branch& branch, const Cell& cell, Span window);
    void check_bundle(const Bundle& bundle, Span window);
    void list_suspects(const Bundle& bundle, Span arc);

    const Workpiece& before_;
    const Station* station_ = nullptr;
    const Vicinity* near_ = nullptr;
    Bundle recent_;
    bool recent_gathered_ = false;
    LeafBundleCache leaves_;
    FieldSearch search_;
    std::vector<LowerPlanes> planes_;
    std::vector<SweepCandidate> suspects_;

    /// The angles at which the rings of this station reach farthest along X, Y and Z.
    std::array<double, 3> peaks_rad_{};

    Ring ring_;
    Arcs arcs_;
    /// Of the band in hand: the sweeps that were tried, and those that took something.
    std::vector<SweepId> tried_;
    std::vector<SweepId> useful_;
    std::vector<SweepId> hints_;
};

}  // namespace millfield
