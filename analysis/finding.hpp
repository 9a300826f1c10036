#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "core/geometry/geometry.hpp"

namespace millfield {

enum class FindingKind : std::uint8_t { rapid, shank, holder, fixture, spindle_off, gouge, excess };

/// As reports write them, in the order of FindingKind.
inline constexpr std::array<std::string_view, 7> finding_names = {
    "rapid", "shank", "holder", "fixture", "spindle_off", "gouge", "excess"};

[[nodiscard]] constexpr std::string_view name_of(FindingKind kind) {
    return finding_names[static_cast<std::size_t>(kind)];
}

enum class ToolPart : std::uint8_t { flutes, shank, holder };

/// One fault of a program: a collision in one move, or one region that is off the design.
struct Finding {
    FindingKind kind = FindingKind::rapid;
    /// The move to blame. None on uncut stock, or on what an earlier operation left.
    std::optional<std::size_t> move{};
    /// The share of that move at which the tool reaches `point`.
    double u = 0;
    /// As in Form::program and Sweep::line. Line 0 is the uncut stock.
    std::uint32_t program = 0;
    std::uint32_t line = 0;
    int tool = 0;
    /// Where it is worst.
    Vec3 point = Vec3::Zero();
    /// How far the point is within the tool, or from the design. In a near miss it is the gap,
    /// negated.
    double depth = 0;
    bool near_miss = false;
    /// Of a collision.
    ToolPart part = ToolPart::flutes;
    /// Which one was hit, counted from 0.
    std::size_t fixture = 0;
    /// Of a gouge or excess: holds the whole region.
    Box region{};
};

/// Whether it is a gouge or excess, and so no collision.
[[nodiscard]] constexpr bool is_deviation(const Finding& finding) {
    return finding.kind == FindingKind::gouge || finding.kind == FindingKind::excess;
}

}  // namespace millfield
