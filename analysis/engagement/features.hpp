#pragma once

// In-process machining features, after chapters 3 and 4 of Wang's thesis (2006).

#include <string_view>

#include "analysis/engagement/engagement.hpp"

namespace millfield {

using Zones = std::vector<Zone>;

/// The zones at each of a move's stations. `repeats` is from Feeler::repeats.
[[nodiscard]] std::vector<Zones> zones_along(ContactFinder& finder, std::size_t move,
                                             const std::vector<bool>& repeats, double slice);

/// How much of the engagement stays the same along a stretch, from nothing to all.
enum class Invariance : std::uint8_t {
    none,
    form,      ///< the same zones between the same heights, with changing angles
    geometry,  ///< the same zones
};

struct EngagementFeature {
    /// Values of `u`.
    Span times;
    Invariance invariance = Invariance::none;
    /// The most zones at any place, and the rectangle that holds them all.
    std::size_t zones = 0;
    Zone limits{};

    [[nodiscard]] std::string_view kind() const;
};

/// Divides a move, whose stations have `zones`. The ends of a stretch are found to a micrometre,
/// but one that is shorter than the step between stations may be missed.
[[nodiscard]] std::vector<EngagementFeature> features_of(ContactFinder& finder,
                                                         const Toolpath& path, std::size_t move,
                                                         const std::vector<Zones>& zones,
                                                         double slice);

}  // namespace millfield
