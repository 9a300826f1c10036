#include "analysis/collisions/tool_assembly.hpp"

#include <algorithm>
#include <cmath>

namespace millfield {
namespace {

/// That of the nut of an ER32 collet chuck.
constexpr double chuck_diameter = 50;

/// Off a sharp edge a piece's field is less than the distance. Off a rounded one it is exact, which
/// a near miss needs.
void round_edge(Profile& piece) {
    constexpr double unnoticed = 1e-9;
    if (piece.corner_radius > 0 || piece.flank_sin != 0) return;
    piece.corner_radius = unnoticed;
    piece.core_radius -= unnoticed;
    piece.corner_height += unnoticed;
}

std::optional<double> shortest_flutes_of(const Tool& tool, const Profile& flutes) {
    if (!may_have_any_flute_length(tool)) return std::nullopt;
    const double end = tool.shape == ToolShape::cone ? flutes.shoulder : flutes.corner_radius;
    return std::ceil(std::max(end, tool.diameter / 10) * length_steps_per_mm - 1e-6) /
           length_steps_per_mm;
}

}  // namespace

Profile cylinder_between(double bottom, double top, double radius) {
    return {.bottom = bottom,
            .top = top,
            .core_radius = radius,
            .corner_height = bottom,
            .radius = radius,
            .shoulder = bottom};
}

ToolAssembly::ToolAssembly(const Tool& tool, double default_length, double endless)
    : parts_(assembly_profiles_of(tool, default_length, endless)), endless_(endless) {
    if (parts_.flutes.empty()) return;
    shortest_flutes_ = shortest_flutes_of(tool, parts_.flutes.front());
    for (const Profile& step : parts_.holder) {
        if (!steps_.empty() && step.radius <= steps_.back().radius) continue;
        steps_.push_back(
            cylinder_between(step.bottom - parts_.holder.front().bottom, endless, step.radius));
    }
    if (steps_.empty()) {
        assumed_holder_ = std::max(chuck_diameter, tool.diameter);
        steps_ = {cylinder_between(0, endless, *assumed_holder_ / 2)};
    }
    if (!has_known_stick_out(tool)) parts_.holder.clear();
    if (parts_.holder.empty() && tool.length) {
        // Whatever holds the tool is at least as wide as its shank.
        Tool unheld = tool;
        unheld.flute_length = tool.flute_length.value_or(*tool.length);
        unheld.length.reset();
        for (const Profile& shank : assembly_profiles_of(unheld, default_length, endless).shank)
            parts_.holder = {cylinder_between(*tool.length, *tool.length + endless, shank.radius)};
    }
    for (auto* pieces : {&parts_.flutes, &parts_.shank, &parts_.holder})
        std::ranges::for_each(*pieces, round_edge);
}

std::vector<Profile> ToolAssembly::flutes_above(double height) const {
    Profile piece = parts_.flutes.front();
    if (height >= piece.top) return {};
    piece.bottom = height;
    return {piece};
}

std::vector<Profile> ToolAssembly::holder_at(double stick_out) const {
    std::vector<Profile> holder;
    for (const Profile& step : steps_) {
        const double bottom = step.bottom + stick_out;
        holder.push_back(cylinder_between(bottom, bottom + endless_, step.radius));
    }
    return holder;
}

}  // namespace millfield
