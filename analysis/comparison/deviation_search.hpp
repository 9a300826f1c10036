#pragma once

// The search of one box for a point that deviates from the design.
//
// The box starts as one convex candidate, whose centre is tested. A condition that fails there
// clips away all that it can prove to fail, and if the centre survives, the candidate is split
// along the crease or face that is in the way. The proofs are exact for planes, so large flat faces
// and the ribs between them cost a few steps.
//
//   Condition            What proves that it fails
//   far from the design  the design's surface, lifted by the tolerance (mesh_clipper)
//   in no sweep          a sweep's corner values, which bound its field from above (sweep_clipper)
//   in some sweep        tangent planes, which bound the fields from below (sweep_extent)
//   in or out of stock   as for a sweep if it is a bar, and as for the design if it is a mesh

#include "analysis/comparison/mesh_clipper.hpp"
#include "analysis/comparison/sweep_clipper.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// The kind of point that is searched for. Material that is far outside the design is excess. The
/// other three are air, which is a gouge deep inside the design: air that a sweep made, air outside
/// the stock, and any point of a box that is all air.
enum class SearchTarget : std::uint8_t { material, swept, beyond_stock, any_point };

/// A box to search, and what the workpiece has there.
struct SearchBox {
    Box box{};
    SearchTarget target = SearchTarget::material;
    /// The sweeps that may reach the box.
    std::span<const SweepId> sweeps{};
    /// Whether the stock's surface may pass through the box.
    bool at_stock_face = false;
};

/// A point that deviates, and its distance from the design's surface.
struct Witness {
    Vec3 point = Vec3::Zero();
    double depth = 0;
};

/// How much deeper than `depth` a point must be for a search to be sure to find it: 0.1 µm, or a
/// thousandth of the depth if that is more. Finer would only make the search slower.
[[nodiscard]] inline double resolution_at(double depth) {
    constexpr double min_resolution = 1e-4;
    constexpr double relative_resolution = 1e-3;
    return std::max(min_resolution, relative_resolution * depth);
}

/// Searches boxes for deviations, by clipping away all that is proved to be none. Keep one for each
/// worker.
class DeviationSearch {
public:
    struct Result {
        std::optional<Witness> witness{};
        /// With a witness, a box that holds all of the deviation within the searched box.
        Box extent{};
        bool gave_up = false;
    };

    DeviationSearch(const Workpiece& part, const Mesh& design, const Progress& progress);

    /// Finds a point that is deeper than `depth`, or proves that none is deeper by the resolution
    /// too. It gives up after `max_steps`.
    [[nodiscard]] Result find(const SearchBox& query, double depth, std::size_t max_steps);

    /// The deepest point, to within the resolution, if it is deeper than `known`. Otherwise returns
    /// `known`. It is the same search, with the deepest point so far as its tolerance.
    [[nodiscard]] Witness deepest(const SearchBox& query, Witness known);

private:
    void enter(const SearchBox& query, double depth);
    /// Clips or splits the last candidate. If its centre deviates by more than `depth`, returns
    /// that instead, and leaves the candidate on the stack.
    std::optional<Witness> step(double depth);
    /// These return whether the centre is a point of the wanted kind, and clip the candidate if it
    /// is not.
    bool keep_target(CandidateVolume& candidate);
    bool keep_stock_side(CandidateVolume& candidate, MeshSide side);
    void clip_by_design(CandidateVolume& candidate, double depth);

    const Stock& stock_;
    const Progress& progress_;
    MeshClipper design_;
    std::optional<MeshClipper> stock_mesh_;
    SweepClipper sweeps_;
    SearchBox query_;
    /// The side of the design on which the target deviates.
    MeshSide side_ = MeshSide::outside;
    /// The stack of volumes that are still to be searched, and those that the present step adds to
    /// it.
    std::vector<CandidateVolume> candidates_;
    std::vector<CandidateVolume> spawned_;
    std::size_t steps_ = 0;
};

}  // namespace millfield
