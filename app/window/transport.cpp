#include <fmt/core.h>

#include "app/charts/curve_chart.hpp"
#include "app/window/marks.hpp"
#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

using viewer::Player;

void player_buttons(Player& player, const Timeline& timeline) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.15F), 0});
    if (icon_button(Icon::skip_back, "The tool change before (Page Up)"))
        player.seek(timeline.change_before(player.wanted()));
    ImGui::SameLine();
    ImGui::PushButtonRepeat(true);
    if (icon_button(Icon::step_back, "One move back (←)")) player.step(-1);
    ImGui::PopButtonRepeat();
    ImGui::SameLine();
    if (icon_button(player.is_playing() ? Icon::pause : Icon::play, "Play or pause (Space)"))
        player.toggle();
    ImGui::SameLine();
    ImGui::PushButtonRepeat(true);
    if (icon_button(Icon::step_on, "One move on (→)")) player.step(1);
    ImGui::PopButtonRepeat();
    ImGui::SameLine();
    if (icon_button(Icon::skip_on, "The next tool change (Page Down)"))
        player.seek(timeline.change_after(player.wanted()));
    ImGui::PopStyleVar();
}

void speed_box(Player& player) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.15F), 0});
    if (icon_button(Icon::minus, "Slower (−)")) player.shift_speed(-1);
    ImGui::SameLine();
    double speed = player.speed();
    ImGui::SetNextItemWidth(em(5.4F));
    if (ImGui::InputDouble("##speed", &speed, 0, 0, "%g ×")) player.set_speed(speed);
    hint("A multiple of the programmed feed. Type any number");
    ImGui::SameLine();
    if (icon_button(Icon::plus, "Faster (+)")) player.shift_speed(1);
    ImGui::PopStyleVar();
}

/// From the right, as many as there is room for.
void tool_readout(const Stage& stage, float left, ImVec2 right) {
    const Moment now = stage.player.shown();
    if (now.begun() == 0) return;
    const Toolpath& path = stage.document()->work.path;
    const std::size_t move = now.begun() - 1;
    const MoveSetting& setting = path.setting_of(move);
    const Vec3 tip = pose_at(path, now).tip;
    const bool rapid = path.moves[move].kind == MoveKind::rapid;
    const std::array<std::pair<const char*, std::string>, 6> words = {{
        {"Z", fmt::format("{:<8.3f}", tip.z())},
        {"Y", fmt::format("{:<8.3f}", tip.y())},
        {"X", fmt::format("{:<8.3f}", tip.x())},
        {"S", fmt::format("{:<6.0f}", setting.spindle_rpm)},
        {"F", rapid ? "rapid" : fmt::format("{:<5.0f}", path.feed_mm_min_of(move))},
        {"T", fmt::format("{} {} ", setting.tool,
                          setting.cutter ? describe(path.cutters[*setting.cutter]) : "")},
    }};
    for (const auto& [letter, value] : words) {
        right.x -= size_of(value, Face::code).x;
        if (right.x - em(1.5F) < left) return;
        write(right, {0, 0.5F}, value, ink::text, Face::code);
        write(right - ImVec2(em(0.25F), 0), {1, 0.5F}, letter, ink::faint, Face::code);
        right.x -= em(1.4F);
    }
}

void draw_tool_spans(const Timeline& timeline, const Area& bar, double now_s) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const auto x_of = [&](double seconds) {
        return bar.Min.x +
               bar.GetWidth() * static_cast<float>(seconds / (timeline.duration_s() + 1e-12));
    };
    for (const ToolSpan& span : timeline.tool_spans()) {
        const ImVec2 from(x_of(timeline.seconds_at({span.first})), bar.Min.y);
        const ImVec2 to(std::max(x_of(timeline.seconds_at({span.last})) - 1, from.x + 1),
                        bar.Max.y);
        list.AddRectFilled(from, to, ink_of(colour_of_tool(span.tool)), em(0.15F));
        const std::string name = fmt::format("T{}", span.tool);
        if (to.x - from.x > size_of(name, Face::small).x + em(0.8F))
            write({from.x + em(0.4F), bar.GetCenter().y}, {0, 0.5F}, name, ink::text, Face::small);
    }
    const float x = x_of(now_s);
    list.AddRectFilled({x, bar.Min.y}, bar.Max, IM_COL32(250, 250, 251, 140));
    list.AddRectFilled({x - em(0.22F), bar.Min.y - em(0.3F)}, {x + em(0.22F), bar.Max.y + em(0.3F)},
                       ink::panel, em(0.22F));
    list.AddRectFilled({x - em(0.12F), bar.Min.y - em(0.25F)},
                       {x + em(0.12F), bar.Max.y + em(0.25F)}, ink::text, em(0.12F));
}

void timeline_bar(Stage& stage, const Area& bar) {
    const Timeline& timeline = stage.document()->timeline;
    ImGui::SetCursorScreenPos(bar.Min - ImVec2(em(0.4F), em(0.3F)));
    ImGui::InvisibleButton("timeline", bar.GetSize() + ImVec2(em(0.8F), em(0.6F)));
    const double share = (ImGui::GetMousePos().x - bar.Min.x) / bar.GetWidth();
    const double seconds = std::clamp(share, 0.0, 1.0) * timeline.duration_s();
    const Moment there = timeline.at(seconds);
    if (ImGui::IsItemActive()) stage.player.seek(there);
    if (there.begun() > 0) hint(moment_text(*stage.document(), there));
    draw_tool_spans(timeline, bar, timeline.seconds_at(stage.player.wanted()));
}

}  // namespace

std::string moment_text(const viewer::Document& document, Moment moment) {
    std::string clock = clock_text(document.timeline.seconds_at(moment));
    if (moment.begun() == 0) return clock;
    const Toolpath& path = document.work.path;
    return fmt::format("{}   T{}   line {}", clock, path.setting_of(moment.begun() - 1).tool,
                       path.moves[moment.begun() - 1].line);
}

void draw_transport(Stage& stage, const Area& area) {
    panel("transport", area, {em(0.6F), em(0.45F)}, [&] {
        ImGui::GetWindowDrawList()->AddLine(area.Min, area.GetTR(), ink::rule);
        const Timeline& timeline = stage.document()->timeline;
        player_buttons(stage.player, timeline);
        divider();
        speed_box(stage.player);
        divider();
        const ImVec2 place = ImGui::GetCursorScreenPos() + ImVec2(0, ImGui::GetFrameHeight() / 2);
        const std::string now = clock_text(timeline.seconds_at(stage.player.wanted()), true);
        const std::string all = " / " + clock_text(timeline.duration_s(), true);
        const ImVec2 after = place + ImVec2(size_of(now, Face::code).x, 0);
        write(place, {0, 0.5F}, now, ink::text, Face::code);
        write(after, {0, 0.5F}, all, ink::faint, Face::code);
        tool_readout(stage, after.x + size_of(all, Face::code).x, {area.Max.x - em(0.6F), place.y});
        Area bar(area.Min.x + em(1), area.Max.y - em(2.05F), area.Max.x - em(1),
                 area.Max.y - em(0.8F));
        if (stage.shows_engagement()) {
            draw_plots(stage, {area.Min.x, area.Min.y + em(2.1F), bar.Max.x, bar.Min.y - em(1)});
            bar.Min.x = area.Min.x + em(CurveChart::margin_em);
        }
        draw_time_marks(stage,
                        {bar.Min.x, bar.Min.y - em(1.05F), bar.Max.x, bar.Min.y - em(0.15F)});
        timeline_bar(stage, bar);
    });
}

}  // namespace millfield::window
