#pragma once

// Whether a moving piece of a tool meets material. A cell is cleared by proof, or gives a point
// that exact fields confirm, or is divided.

#include "analysis/collisions/collisions.hpp"
#include "analysis/collisions/moving_piece.hpp"
#include "analysis/collisions/removal_finder.hpp"

namespace millfield {

/// Material at one moment.
struct Obstacle {
    const Workpiece& part;
    /// What has been cut from it since.
    std::span<const SweepId> since{};
    /// The flutes' sweeps over the stroke itself, which remove what they reach first.
    std::span<const Sweep> own{};
};

/// The part of one move between two shares of it.
struct Stroke {
    const Toolpath& path;
    std::size_t move = 0;
    Span u{0, 1};
};

struct Intrusion {
    Vec3 point = Vec3::Zero();
    double u = 0;
    /// Negative if the point only comes near.
    double depth = 0;
};

/// Scratch memory for the searches of one worker in one workpiece.
struct Sounder {
    const CollisionRules& rules;
    const Progress& progress;
    /// How many have been examined.
    std::size_t cells = 0;
    Remains remains{};
    CornerBoundLp game{};
    std::vector<SweepId> listed{};
    std::vector<CornerValues> planes{};
};

/// False only if no material is more than `inset` within the probe, but for a graze.
[[nodiscard]] bool may_intrude(const Probe& probe, const Obstacle& obstacle, double inset,
                               Sounder& sounder);

/// Whether there is material in the piece. In a hurry, so is what takes long to disprove.
[[nodiscard]] bool intrudes(const Profile& piece, const Stroke& stroke, const Obstacle& obstacle,
                            bool in_a_hurry, Sounder& sounder);

/// The deepest point of material that is more than `inset` within the piece, but for what
/// `depth_past` and a sure graze allow. With a negative inset, material is what the whole stroke
/// leaves.
[[nodiscard]] std::optional<Intrusion> deepest_intrusion(const Profile& piece, const Stroke& stroke,
                                                         const Obstacle& obstacle, double inset,
                                                         Sounder& sounder);

/// Points up to this deep are not told from the one that has been found.
[[nodiscard]] inline double depth_past(const Intrusion& found) {
    return found.depth + 0.01 * std::abs(found.depth);
}

}  // namespace millfield
