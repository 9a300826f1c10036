#include <fmt/core.h>

#include "app/charts/curve_chart.hpp"
#include "app/charts/station_chart.hpp"
#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

ImVec2 point_of(const ImagePoint& spot) {
    return {static_cast<float>(spot.x()), static_cast<float>(spot.y())};
}

ImagePoint spot_of(ImVec2 point) {
    return {point.x, point.y};
}

Rectangle rectangle_of(const Area& area) {
    return {spot_of(area.Min), spot_of(area.Max)};
}

void put(const FilledRectangles& rectangles, ImDrawList& list) {
    for (const Rectangle& area : rectangles.areas)
        list.AddRectFilled(point_of(area.min()), point_of(area.max()),
                           ui_colour_of(rectangles.tint));
}

void put(const Polygon& polygon, ImDrawList& list) {
    for (const ImagePoint& corner : polygon.corners) list.PathLineTo(point_of(corner));
    list.PathFillConvex(ui_colour_of(polygon.tint));
}

void put(const Polyline& line, ImDrawList& list) {
    for (const ImagePoint& point : line.points) list.PathLineTo(point_of(point));
    list.PathStroke(ui_colour_of(line.tint), 0, static_cast<float>(line.width));
}

void put(const Caption& caption, ImDrawList& /*list*/) {
    draw_text(point_of(caption.place), {static_cast<float>(caption.anchor) / 2, 0.5F},
              caption.words, ui_colour_of(caption.tint),
              caption.is_heading ? FontStyle::strong : FontStyle::small);
}

void put(const Drawing& drawing) {
    for (const Primitive& primitive : drawing.primitives)
        std::visit([](const auto& one) { put(one, *ImGui::GetWindowDrawList()); }, primitive);
}

/// Leftwards from `right`.
void plotting_status(viewer::Plotter& plotter, ImVec2 right) {
    const char* label = plotter.is_busy() ? "Cancel" : "Go on";
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {em(0.5F), em(0.15F)});
    ImGui::SetCursorScreenPos(right - ImVec2(text_size(label).x + em(), em(0.65F)));
    if (button(label, {}, true)) plotter.is_busy() ? plotter.stop() : plotter.start();
    ImGui::PopStyleVar();
    draw_text(right - ImVec2(em(4.6F), 0), {1, 0.5F},
              fmt::format("{} {:.0f} %", plotter.is_busy() ? "Plotting," : "Stopped at",
                          std::floor(100 * plotter.fraction())),
              palette::faint, FontStyle::small);
}

/// Empty if none are.
std::string why_forces_are_missing(const JobView& job_view) {
    const viewer::Document& document = *job_view.document();
    if (!document.material_error.empty()) return document.material_error;
    if (!document.coefficients)
        return "For forces, add [material] to the job, or start with --material al7075-t6";
    return job_view.plotter.curves().cuts_with_stopped_spindle()
               ? "Cuts with the spindle stopped have no force"
               : "";
}

/// Leftwards from `right`. What does not fit into `room` goes into a hint.
void force_remark(const JobView& job_view, ImVec2 right, float room) {
    const std::string words = why_forces_are_missing(job_view);
    if (words.empty() || room < em(6)) return;
    const bool fits = text_size(words, FontStyle::small).x < room;
    const std::string shown = fits ? words : "Why no forces?";
    ImGui::SetCursorScreenPos(right - text_size(shown, FontStyle::small) * ImVec2(1, 0.5F));
    text(shown, job_view.document()->material_error.empty() ? palette::faint : palette::warning,
         FontStyle::small);
    if (!fits) tooltip(words);
}

void follow_mouse_on_plots(JobView& job_view, const CurveChart& chart) {
    const Area plots(point_of(chart.plots().min()), point_of(chart.plots().max()));
    const Timeline& timeline = job_view.document()->timeline;
    ImGui::SetCursorScreenPos(plots.Min);
    ImGui::InvisibleButton("plots", plots.GetSize());
    const auto upright = [&](Moment moment, ImU32 colour) {
        const auto x = static_cast<float>(std::floor(chart.x_of(timeline.seconds_at(moment))));
        ImGui::GetWindowDrawList()->AddRectFilled({x, plots.Min.y}, {x + 1, plots.Max.y}, colour);
    };
    if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
        const ImagePoint spot = spot_of(ImGui::GetMousePos());
        const Moment there = chart.moment_at(spot, timeline);
        if (ImGui::IsItemActive()) job_view.player.seek(there);
        upright(there, palette::faint);
        const bool is_known = timeline.seconds_at(there) <= job_view.plotter.known_s();
        tooltip(moment_text(*job_view.document(), there) +
                (is_known ? "   " + chart.peaks_at(spot) : ""));
    }
    upright(job_view.player.target(), palette::text);
}

}  // namespace

void draw_plots(JobView& job_view, const Area& area) {
    const CurveChart chart(job_view.plotter.curves(), job_view.document()->coefficients.has_value(),
                           rectangle_of(area), em());
    Drawing drawing{em()};
    chart.draw(job_view.plotter.known_s(), drawing);
    put(drawing);
    follow_mouse_on_plots(job_view, chart);
    ImVec2 right(area.Max.x, area.Min.y + em(1.1F));
    if (!job_view.plotter.is_done()) {
        plotting_status(job_view.plotter, right);
        right.x -= em(12);
    }
    force_remark(job_view, right, right.x - area.Min.x - em(27));
}

void draw_engagement(const JobView& job_view, const Area& area) {
    static const StationDetails idle{};
    static const AssemblyProfiles no_tool{};
    panel("engagement", area, {0, 0}, [&] {
        const viewer::Document& document = *job_view.document();
        const Moment now = job_view.player.shown();
        const std::shared_ptr<const StationDetails>& readout = job_view.player.readout();
        const std::optional<PlacedTool> tool = document.tool_at(now);
        const Area body(area.Min + ImVec2(em(0.8F), em(2.3F)),
                        area.Max - ImVec2(em(0.9F), em(0.6F)));
        const float head = area.Min.y + em(1.3F);
        draw_text({body.Min.x, head}, {0, 0.5F}, "Engagement", palette::text, FontStyle::strong);
        draw_text({body.Max.x, head}, {1, 0.5F},
                  now == document.timeline.end() || now.begun() == 0
                      ? "Play, or click a plot"
                      : fmt::format("Line {}", document.work.path.moves[now.begun() - 1].line),
                  palette::faint, FontStyle::small);
        Drawing drawing{em()};
        draw_station(readout ? *readout : idle, (tool ? *tool->parts : no_tool).flutes,
                     rectangle_of(body), drawing);
        put(drawing);
        ImGui::GetWindowDrawList()->AddLine(area.GetBL() - ImVec2(0, 1), area.Max - ImVec2(0, 1),
                                            palette::rule);
    });
}

}  // namespace millfield::window
