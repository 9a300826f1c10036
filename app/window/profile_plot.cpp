#include <fmt/core.h>

#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

using viewer::HeightProfile;

/// A profile that is flatter or shorter than this is rounding.
constexpr double min_range = 1e-6;

/// Maps a profile onto an area.
struct Chart {
    Area area;
    Span along;
    Span heights;

    [[nodiscard]] ImVec2 at(double distance, double height) const {
        const auto fraction = [](double value, Span span) {
            return static_cast<float>((value - span.from) / (span.to - span.from));
        };
        return area.GetBL() +
               area.GetSize() * ImVec2(fraction(distance, along), -fraction(height, heights));
    }
};

void draw_grid(const Chart& chart) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const auto& [height, label] : ticks_in(chart.heights, 5)) {
        const ImVec2 left = chart.at(chart.along.from, height);
        list.AddLine(left, {chart.area.Max.x, left.y}, palette::rule);
        draw_text(left - ImVec2(em(0.4F), 0), {1, 0.5F}, label, palette::faint, FontStyle::small);
    }
    for (const auto& [distance, label] : ticks_in(chart.along, chart.area.GetWidth() / em(4))) {
        const ImVec2 foot = chart.at(distance, chart.heights.from);
        list.AddLine(foot, {foot.x, chart.area.Min.y}, palette::rule);
        draw_text(foot + ImVec2(0, em(0.2F)), {0.5F, 0}, label, palette::faint, FontStyle::small);
    }
}

double distance_of(const HeightProfile& profile, std::size_t sample) {
    return std::lerp(profile.along.from, profile.along.to,
                     static_cast<double>(sample) / static_cast<double>(profile.heights.size() - 1));
}

void draw_curve(const Chart& chart, const HeightProfile& profile) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const auto at = [&](std::size_t i) {
        return chart.at(distance_of(profile, i), profile.heights[i]);
    };
    for (const bool is_fill : {true, false}) {
        for (std::size_t i = 1; i < profile.heights.size(); ++i) {
            if (std::isnan(profile.heights[i - 1] + profile.heights[i])) continue;
            is_fill ? list.AddRectFilled(at(i - 1), {at(i).x, chart.area.Max.y},
                                         IM_COL32(24, 100, 214, 36))
                    : list.AddLine(at(i - 1), at(i), palette::accent, em(0.1F));
        }
    }
}

/// The wheel zooms about the pointer, and a drag slides.
void follow_mouse(const Chart& chart, const HeightProfile& profile, viewer::Ruler& ruler) {
    const ImGuiIO& io = ImGui::GetIO();
    const double fraction =
        std::clamp((io.MousePos.x - chart.area.Min.x) / chart.area.GetWidth(), 0.0F, 1.0F);
    const double whole = ruler.way().head<2>().norm();
    const double shown = ruler.along.to - ruler.along.from;
    const double wheel = ImGui::IsItemHovered() ? io.MouseWheel : 0;
    const double slide = ImGui::IsItemActive() ? io.MouseDelta.x / chart.area.GetWidth() : 0;
    if (wheel != 0 || slide != 0) {
        const double width =
            std::min(std::max(shown * std::pow(0.7, wheel), 100 * min_range), whole);
        const double from = std::clamp(
            ruler.along.from + fraction * (shown - width) - slide * width, 0.0, whole - width);
        ruler.along = {from, from + width};
    }
    const auto sample =
        static_cast<std::size_t>(fraction * static_cast<double>(profile.heights.size() - 1));
    if (!ImGui::IsItemHovered() || std::isnan(profile.heights[sample])) return;
    const double distance = distance_of(profile, sample);
    ImGui::GetWindowDrawList()->AddCircleFilled(chart.at(distance, profile.heights[sample]),
                                                em(0.22F), palette::accent);
    tooltip(fmt::format("{:.6f} at {:.4f} mm from A", profile.heights[sample], distance));
}

}  // namespace

void draw_profile(JobView& job_view, ImVec2 place, float width) {
    const HeightProfile* profile = job_view.profile();
    if (profile == nullptr || profile->range.from > profile->range.to) return;
    card("profile", place, {0.5F, 1}, [&] {
        const double range = profile->range.to - profile->range.from;
        ImGui::AlignTextToFramePadding();
        text("Height from A to B", palette::text, FontStyle::strong);
        ImGui::SameLine();
        text(length_text(range) + " peak to valley", palette::faint);
        ImGui::SameLine(width - em(4));
        ImGui::Checkbox("Level", &job_view.ruler.levelled);
        tooltip("Take the slope out, to see cusps. The wheel zooms the plot");
        const ImVec2 corner = ImGui::GetCursorScreenPos();
        ImGui::InvisibleButton("plot", {width, em(9.5F)});
        const double margin = std::max(0.12 * range, min_range);
        const Chart chart{
            {corner + ImVec2(em(4.4F), em(0.2F)), corner + ImVec2(width - em(0.8F), em(8.3F))},
            profile->along,
            {profile->range.from - margin, profile->range.to + margin}};
        draw_grid(chart);
        draw_curve(chart, *profile);
        follow_mouse(chart, *profile, job_view.ruler);
    });
}

}  // namespace millfield::window
