#pragma once

#include <optional>

#include "sdf/profile.hpp"

namespace millfield {

/// Flute lengths and stick-outs are whole steps. Dividing by this gives the very number that a job
/// file would.
inline constexpr double length_steps_per_mm = 10;

/// One tool as the pieces that are checked, as it is and with other lengths.
class ToolAssembly {
public:
    /// `endless` is a length that passes all material, wherever the tip is.
    ToolAssembly(const Tool& tool, double default_length, double endless);

    [[nodiscard]] const AssemblyProfiles& parts() const { return parts_; }
    /// Its corner or point, or a tenth of its diameter: a thinner disc has no depth for a proof
    /// to use. None unless the tool may have any.
    [[nodiscard]] std::optional<double> shortest_flutes() const { return shortest_flutes_; }
    [[nodiscard]] std::optional<double> assumed_holder() const { return assumed_holder_; }

    /// The part of the flutes above a height, as far as a shank would follow.
    [[nodiscard]] std::vector<Profile> flutes_above(double height) const;
    /// The holder at a stick-out. Each step is endless, so a longer stick-out only ever clears
    /// more.
    [[nodiscard]] std::vector<Profile> holder_at(double stick_out) const;

private:
    AssemblyProfiles parts_;
    /// Those steps that are wider than all below them, with the lowest at height 0.
    std::vector<Profile> steps_;
    double endless_;
    std::optional<double> shortest_flutes_;
    std::optional<double> assumed_holder_;
};

/// False for a tool that undercuts or has a profile, whose flutes are its shape.
[[nodiscard]] constexpr bool may_have_any_flute_length(const Tool& tool) {
    return tool.shape <= ToolShape::cone;
}

/// If not, nothing says how far above the tip its holder is.
[[nodiscard]] inline bool has_known_stick_out(const Tool& tool) {
    return tool.length || tool.flute_length || !may_have_any_flute_length(tool);
}

[[nodiscard]] Profile cylinder_between(double bottom, double top, double radius);

}  // namespace millfield
