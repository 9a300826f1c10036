#include "app/window/marks.hpp"

#include <fmt/core.h>

#include "app/reports/verify/finding_text.hpp"

namespace millfield::window {
namespace {

struct Badge {
    ImU32 colour;
    int corners;
    /// Where the first corner lies, in turns from the top.
    float turn;
    float radius_em;
};

/// In the order of FindingKind. A gouge points down and excess up, in the hues of the colour map.
constexpr std::array<Badge, finding_names.size()> badges = {{
    {IM_COL32(204, 36, 40, 255), 4, 0, 0.42F},
    {IM_COL32(138, 74, 200, 255), 16, 0, 0.33F},
    {IM_COL32(150, 92, 40, 255), 5, 0, 0.38F},
    {IM_COL32(0, 134, 128, 255), 4, 0.125F, 0.42F},
    {IM_COL32(60, 66, 80, 255), 6, 0.25F, 0.37F},
    {IM_COL32(236, 112, 16, 255), 3, 0.5F, 0.45F},
    {IM_COL32(36, 124, 222, 255), 3, 0, 0.45F},
}};

}  // namespace

ImU32 ink_of(FindingKind kind) {
    return badges[static_cast<std::size_t>(kind)].colour;
}

void draw_mark(ImVec2 centre, FindingKind kind, bool near_miss) {
    const Badge& badge = badges[static_cast<std::size_t>(kind)];
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (badge.corners == 3) centre.y += em(0.11F) * std::cos(2 * IM_PI * badge.turn);
    for (int i = 0; i < badge.corners; ++i) {
        const float angle =
            2 * IM_PI * (badge.turn + static_cast<float>(i) / static_cast<float>(badge.corners));
        list.PathLineTo(centre + ImVec2(std::sin(angle), -std::cos(angle)) *
                                     em(badge.radius_em - (near_miss ? 0.05F : 0)));
    }
    near_miss ? list.PathStroke(badge.colour, ImDrawFlags_Closed, em(0.1F))
              : list.PathFillConvex(badge.colour);
}

std::string cluster_text(const viewer::Review& review, viewer::Cluster cluster) {
    const Finding& finding = review.findings()[cluster.gravest];
    const std::string words =
        fmt::format("Line {}: {}, {}", finding.line, title_of(finding), measure_of(finding));
    return cluster.count > 1 ? fmt::format("{}, and {} more", words, cluster.count - 1) : words;
}

void draw_time_marks(viewer::Stage& stage, const Area& strip) {
    const std::shared_ptr<const viewer::Review> review = stage.inspector.review();
    if (!review) return;
    ImGui::SetCursorScreenPos(strip.Min - ImVec2(em(0.4F), 0));
    const bool clicked = ImGui::InvisibleButton("marks", strip.GetSize() + ImVec2(em(0.8F), 0));
    std::optional<viewer::Cluster> pointed;
    float nearest = em(0.7F);
    for (const viewer::Cluster& cluster :
         review->in_time(static_cast<std::size_t>(strip.GetWidth() / em(0.7F)))) {
        if (cluster.count == 0) continue;
        const Finding& finding = review->findings()[cluster.gravest];
        const float x =
            strip.Min.x + strip.GetWidth() * static_cast<float>(review->share_of(cluster.gravest));
        draw_mark({x, strip.GetCenter().y}, finding.kind, finding.near_miss);
        const float away = std::abs(ImGui::GetMousePos().x - x);
        if (away >= nearest) continue;
        nearest = away;
        pointed = cluster;
    }
    if (!pointed || !ImGui::IsItemHovered()) return;
    ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
    hint(cluster_text(*review, *pointed));
    if (clicked) stage.show_finding(pointed->gravest);
}

}  // namespace millfield::window
