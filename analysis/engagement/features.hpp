#pragma once

// In-process machining features: the stretches of a move over which the engagement keeps its form
// or all of its geometry. They follow chapters 3 and 4 of Wang's thesis (2006).

#include <string_view>

#include "analysis/engagement/engagement.hpp"

namespace millfield {

using Zones = std::vector<Zone>;

/// The zones at each of a move's stations. `repeats` is from ContactFinder::repeats.
[[nodiscard]] std::vector<Zones> zones_along(ContactFinder& finder, std::size_t move,
                                             const std::vector<bool>& repeats, double slice);

/// How much of the engagement stays the same along a stretch of a move, in rising order.
enum class Invariance : std::uint8_t {
    none,
    form,      ///< the same zones between the same heights, with changing angles
    geometry,  ///< the same zones
};

/// A stretch of a move with one kind of invariance.
struct EngagementFeature {
    /// The values of `u` at which it starts and ends.
    Span times;
    Invariance invariance = Invariance::none;
    /// The greatest number of zones at any place of it, and the rectangle that holds them all.
    std::size_t zones = 0;
    Zone limits{};

    /// The name that reports give it.
    [[nodiscard]] std::string_view kind() const;
};

/// Divides a move into features, given the `zones` at its stations. Their ends are found to a
/// micrometre, but a feature that is shorter than the step between stations may be missed.
[[nodiscard]] std::vector<EngagementFeature> features_of(ContactFinder& finder,
                                                         const Toolpath& path, std::size_t move,
                                                         const std::vector<Zones>& zones,
                                                         double slice);

}  // namespace millfield
