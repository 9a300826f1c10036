#pragma once

#include <span>
#include <vector>

#include "analysis/finding.hpp"
#include "core/model/operation.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

struct CollisionRules {
    /// An overlap that cannot hold a ball of this diameter is touching, and one that holds a ball
    /// of `sure_graze()` is always found. The default is just above the rounding of inch programs.
    double graze = 0.003;
    /// Above 0, what passes nearer than this is a near miss.
    double clearance = 0;
    /// The search for a kind ends once it has this many findings.
    std::size_t max_findings_per_kind = 10'000;
    /// After about ten seconds of one core, tools are sized generously.
    std::size_t max_sizing_cells = 3'000'000;

    [[nodiscard]] double guaranteed_overlap() const { return graze * 5 / 3; }
};

/// The least lengths with which one tool would clear, rounded up to 0.1 mm.
struct ToolLengths {
    std::uint32_t cutter = 0;  ///< index into Toolpath::cutters
    /// The greatest height above the tip at which it cuts, and at least that of its corner or
    /// point and a tenth of its diameter. None for a tool that undercuts or has a profile, whose
    /// flutes are its shape.
    std::optional<double> flute_length{};
    /// From the tip to the holder, so that the holder clears material and fixtures.
    double stick_out = 0;
    /// For a tool with no holder, the diameter of the chuck that `stick_out` assumes.
    std::optional<double> assumed_holder{};
    /// False if the tool touches so much that the least lengths would take too long to prove.
    /// These still clear.
    bool are_minimal = true;
};

struct Collisions {
    /// In the order of the moves, and one at most for each kind and move.
    std::vector<Finding> findings{};
    /// The kinds that reached `most_of_a_kind`, so that later moves were not checked for them.
    std::vector<FindingKind> truncated_kinds{};
    /// The same for near misses, which count as a kind of their own.
    bool near_misses_truncated = false;
    /// For each tool that moves.
    std::vector<ToolLengths> lengths{};
};

/// One operation on the machine.
struct CollisionScene {
    const Operation& operation;
    /// The stock with the `earlier` operations cut.
    const Workpiece& blank;
    std::span<const Operation> earlier{};
    std::span<const Workpiece> fixtures{};
};

/// Checks the whole of every move against the material as it is at that moment.
[[nodiscard]] Collisions find_collisions(const CollisionScene& setup, const CollisionRules& rules,
                                         Progress& progress);

/// Only the rapids through material, which costs little beside cutting the part.
[[nodiscard]] Collisions find_rapid_cuts(const CollisionScene& setup, const CollisionRules& rules,
                                         Progress& progress);

}  // namespace millfield
