#include "app/window/screen.hpp"

#include <fmt/core.h>

namespace millfield::window {

Screen::Screen(const Options& options) {
    desk_.session.open(options);
}

bool Screen::update(double seconds) {
    const bool has_picture = desk_.session.file().empty() && start_.update();
    return desk_.session.update(seconds) || has_picture;
}

bool Screen::is_ticking() {
    const viewer::Session& session = desk_.session;
    const Stage* stage = desk_.session.stage();
    return session.progress() != nullptr ||
           (session.notice && session.notice->severity != "error") ||
           (stage != nullptr && stage->player.is_playing()) ||
           (stage != nullptr && stage->inspector.is_busy() && desk_.shows_findings()) ||
           ImGui::IsAnyMouseDown();
}

bool Screen::is_unsettled() {
    return std::ranges::any_of(ImGui::GetCurrentContext()->Windows, [](const ImGuiWindow* one) {
        const ImVec2 growth = one->DC.CursorMaxPos - one->DC.CursorStartPos - one->ContentSize;
        return one->Active && (one->Flags & ImGuiWindowFlags_AlwaysAutoResize) != 0 &&
               (one->Appearing || ImLengthSqr(growth) > 4);
    });
}

std::string Screen::title() {
    viewer::Session& session = desk_.session;
    if (session.file().empty()) return "Millfield";
    std::string state;
    if (const Stage* stage = session.stage()) {
        const bool finished = stage->player.wanted() == stage->document()->timeline.end();
        state = stage->player.is_playing() ? ", playing"
                : finished                 ? ", finished"
                           : fmt::format(", at line {}", stage->current_line().line);
        state += " - " + stage->inspector.summary();
    }
    return fmt::format("{}{}{} - Millfield", session.file(), session.is_edited() ? " (edited)" : "",
                       session.opening().error() != nullptr ? ", error" : state);
}

void Screen::draw_splitter(const Area& area) {
    panel("splitter", area, {0, 0}, [&] {
        ImGui::InvisibleButton("splitter", area.GetSize());
        if (ImGui::IsItemHovered() || ImGui::IsItemActive())
            ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
        if (ImGui::IsItemActive())
            program_em_ =
                std::max((ImGui::GetIO().DisplaySize.x - ImGui::GetMousePos().x) / em(), 14.0F);
        ImGui::GetWindowDrawList()->AddLine(area.Min, area.GetBL(), ink::rule);
    });
}

float Screen::draw_side(const Area& area) {
    Stage* stage = desk_.session.stage();
    const bool has_findings = stage != nullptr && desk_.shows_findings();
    const bool has_map = stage != nullptr && stage->shows_engagement();
    const bool has_listing = desk_.listing && !desk_.session.opening().listings.empty();
    if (!has_map && !has_findings && !has_listing) return area.Max.x;
    const float left = std::round(area.Max.x - std::min(em(program_em_), area.GetWidth() / 2));
    Area rest({left + std::round(em(0.5F)), area.Min.y}, area.Max);
    draw_splitter({{left, area.Min.y}, rest.GetBL()});
    // Each takes what it would like, or all that is left if too little would remain.
    const auto take = [&](float height, bool is_last) {
        const bool shares = !is_last && rest.GetHeight() > height + em(6);
        const float top =
            std::exchange(rest.Min.y, shares ? std::round(rest.Min.y + height) : rest.Max.y);
        return Area(rest.Min.x, top, rest.Max.x, rest.Min.y);
    };
    if (has_map) {
        Area map = take(em(20), !has_findings && !has_listing);
        map.Max.y = std::min(map.Max.y, map.Min.y + em(28));
        draw_engagement(*stage, map);
    }
    if (has_findings && rest.GetHeight() > 0)
        findings_.draw(desk_, *stage,
                       take(std::max(0.48F * rest.GetHeight(), em(14)), !has_listing));
    if (has_listing && rest.GetHeight() > 0) program_.draw(desk_, rest);
    return left;
}

void Screen::draw_work(Area area) {
    Stage* stage = desk_.session.stage();
    float plots = 0;
    if (stage != nullptr && stage->shows_engagement()) {
        plots = stage->document()->coefficients ? std::clamp(area.GetHeight() / 4, em(8), em(20))
                                                : std::clamp(area.GetHeight() / 7, em(6), em(12));
    }
    const float transport_top = std::round(area.Max.y - em(5.5F) - plots);
    if (stage != nullptr) draw_transport(*stage, {{area.Min.x, transport_top}, area.Max});
    if (desk_.session.opening().error() == nullptr || stage != nullptr) area.Max.y = transport_top;
    area.Max.x = draw_side(area);
    viewport_.draw(desk_, area);
}

void Screen::draw_dialogs() {
    desk_.files.draw();
    if (const std::optional<Job> setup = desk_.setup.draw()) desk_.session.edit(*setup);
    draw_help(desk_);
    dialog("discard", desk_.after_discarding != nullptr, [&] {
        text("The changes to the job are not saved.");
        const bool save = main_button("Save job");
        ImGui::SameLine();
        const bool discard = button("Discard them");
        ImGui::SameLine();
        if (!button("Cancel") && !save && !discard) return;
        const std::function<void()> go_on = std::exchange(desk_.after_discarding, nullptr);
        if (save) desk_.save_job(false);
        if (discard || !desk_.session.is_edited()) go_on();
    });
}

void Screen::draw(const Events& events) {
    if (events.close || !events.dropped.empty()) {
        press({Key::escape}, desk_);
        events.close ? desk_.quit() : desk_.open(viewer::work_among(events.dropped));
    }
    for (const KeyPress& key : events.keys) press(key, desk_);
    const ImVec2 size = ImMax(ImGui::GetIO().DisplaySize, {em(36), em(24)});
    const float toolbar = std::round(em(2.6F));
    draw_toolbar(desk_, {0, 0, size.x, toolbar});
    const Area rest({0, toolbar}, size);
    desk_.session.file().empty() ? start_.draw(desk_, rest) : draw_work(rest);
    draw_dialogs();
}

}  // namespace millfield::window
