#pragma once

#include "analysis/comparison/mesh_clipper.hpp"
#include "analysis/comparison/sweep_clipper.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// What is a fault if it is far enough on the wrong side of the design. All but the first are air.
enum class Sought : std::uint8_t { material, swept, beyond_stock, any_point };

/// A box to search, and what the workpiece has there.
struct SearchBox {
    Box box{};
    Sought sought = Sought::material;
    std::span<const SweepId> sweeps{};
    /// The stock's surface may pass through it.
    bool at_stock_face = false;
};

/// A point of a fault.
struct Witness {
    Vec3 point = Vec3::Zero();
    double depth = 0;
};

/// How much deeper than `depth` a point must be for a search to be sure to find it.
[[nodiscard]] inline double margin_at(double depth) {
    return std::max(1e-4, 1e-3 * depth);
}

/// Searches boxes for faults, by trimming away all that is proved to be none. Keep one for each
/// worker.
class FaultSearch {
public:
    struct Result {
        std::optional<Witness> witness{};
        /// With a witness, it holds all of the fault that is in the box.
        Box extent{};
        bool gave_up = false;
    };

    FaultSearch(const Workpiece& part, const Mesh& design, const Progress& progress);

    /// Finds a point that is deeper than `depth`, or proves that none is deeper by the margin too.
    /// It gives up after `effort` steps.
    [[nodiscard]] Result find(const SearchBox& site, double depth, std::size_t effort);

    /// The deepest point, to within the margin, if it is deeper than `known`, and else that.
    [[nodiscard]] Witness deepest(const SearchBox& site, Witness known);

private:
    void enter(const SearchBox& site, double depth);
    /// Works on the last candidate. Returns its probe, and leaves it be, if that is deeper than
    /// `depth`.
    std::optional<Witness> step(double depth);
    bool keep_sought(Candidate& candidate);
    bool keep_stock_side(Candidate& candidate, MeshSide side);
    void trim_by_design(Candidate& candidate, double depth);

    const Stock& stock_;
    const Progress& progress_;
    MeshTrimmer design_;
    std::optional<MeshTrimmer> stock_mesh_;
    SweepTrimmer sweeps_;
    SearchBox site_;
    MeshSide side_ = MeshSide::outside;
    std::vector<Candidate> candidates_;
    std::vector<Candidate> spawned_;
    std::size_t steps_ = 0;
};

}  // namespace millfield
