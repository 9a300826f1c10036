#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

using viewer::PathScope;

template <class Choice>
void choices(Choice& choice, std::initializer_list<const char*> names) {
    int index = 0;
    for (const char* name : names) {
        const auto own = static_cast<Choice>(index++);
        if (ImGui::MenuItem(name, nullptr, choice == own)) choice = own;
    }
}

void file_menu(Desk& desk) {
    const bool has_setup = desk.session.opening().setup.has_value();
    const bool has_part = desk.session.stage() != nullptr;
    if (ImGui::MenuItem("Open…", "Ctrl+O")) desk.ask_to_open();
    if (ImGui::MenuItem("Compare with a design…", "Ctrl+D", false, has_part)) desk.ask_for_design();
    if (ImGui::MenuItem("Reload", "F5", false, !desk.session.file().empty())) desk.session.reload();
    if (ImGui::MenuItem("Save job", "Ctrl+S", false, has_setup)) desk.save_job(false);
    if (ImGui::MenuItem("Save job as…", nullptr, false, has_setup)) desk.save_job(true);
    ImGui::Separator();
    for (const auto& [label, kind] : {std::pair{"Export picture…", Export::picture},
                                      {"Export STL mesh…", Export::stl},
                                      {"Export 3MF mesh…", Export::three_mf},
                                      {"Export workpiece…", Export::workpiece}}) {
        if (ImGui::MenuItem(label, nullptr, false, has_part)) desk.ask_to_export(kind);
    }
    ImGui::Separator();
    if (ImGui::MenuItem("Start screen")) desk.open("");
    if (ImGui::MenuItem("Quit", "Ctrl+Q")) desk.quit();
}

void view_menu(Stage& stage) {
    char key = '1';
    for (const std::string_view name : view_names()) {
        std::string label(name);
        label[0] = static_cast<char>(std::toupper(label[0]));
        const View view = view_named(name).value_or(View{});
        if (ImGui::MenuItem(label.c_str(), std::string(1, key++).c_str(),
                            stage.camera().view() == view))
            stage.look_from(view);
    }
}

void colour_menu(Desk& desk, Stage& stage) {
    choices(stage.look.colouring, {"Metal", "By tool", "By depth", "By move"});
    const bool has_design = stage.inspector.design() != nullptr;
    if (!ImGui::MenuItem(has_design ? "By deviation" : "By deviation…", nullptr,
                         has_design && stage.look.colouring == Colouring::deviation))
        return;
    if (!has_design) return desk.ask_for_design();
    stage.look.colouring = Colouring::deviation;
}

/// Red if there are findings, and green only if all that was asked for has been checked.
void verdict_button(Desk& desk, const viewer::Inspector& inspector) {
    const std::shared_ptr<const viewer::Review>& review = inspector.review();
    const bool is_bad = inspector.fault() || (review && !review->findings().empty());
    const ImU32 wash = is_bad ? ink::error_wash : desk.shows_findings() ? ink::hover : 0;
    ImGui::PushStyleColor(ImGuiCol_Text, is_bad ? ink::error : review ? ink::green : ink::faint);
    ImGui::PushStyleColor(ImGuiCol_Button, wash);
    if (ImGui::Button((inspector.summary() + "###verdict").c_str())) desk.toggle_findings();
    ImGui::PopStyleColor(2);
    hint("Collisions, gouges and excess (V)");
}

void show_menu(Desk& desk, viewer::Look& look) {
    ImGui::MenuItem("Tool", "T", &look.tool);
    ImGui::MenuItem("Fixtures", nullptr, &look.fixtures);
    ImGui::MenuItem("Program", "L", &desk.listing);
    ImGui::Separator();
    choices(look.path, {"No path", "Path near the tool", "Path of this tool", "Whole path"});
    ImGui::Separator();
    ImGui::MenuItem("Rapids", "R", &look.rapids);
}

void stage_buttons(Desk& desk, Stage& stage) {
    divider();
    menu("View", [&] { view_menu(stage); });
    ImGui::SameLine();
    if (button("Fit", "Show the whole part (F)")) stage.fit();
    ImGui::SameLine();
    menu("Colour", [&] { colour_menu(desk, stage); });
    ImGui::SameLine();
    menu("Show", [&] { show_menu(desk, stage.look); });
    divider();
    if (button("Section", "Cut the part open (S)", stage.look.slice.on)) stage.toggle_slice();
    ImGui::SameLine();
    if (button("Measure", "A distance and a height profile (M)", stage.ruler.on))
        stage.ruler = {.on = !stage.ruler.on};
    ImGui::SameLine();
    if (button("Engagement", "Where the cutter is in the material, forces and removal rate (G)",
               stage.shows_engagement()))
        stage.toggle_engagement();
    divider();
    verdict_button(desk, stage.inspector);
}

}  // namespace

void draw_toolbar(Desk& desk, const Area& area) {
    panel("toolbar", area, {em(0.6F), (area.GetHeight() - ImGui::GetFrameHeight()) / 2}, [&] {
        ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.15F), 0});
        menu("File", [&] { file_menu(desk); });
        if (desk.session.opening().setup) {
            ImGui::SameLine();
            if (button("Stock and tools", "Change the set-up (E)")) desk.edit_setup();
        }
        if (desk.session.is_edited()) {
            ImGui::SameLine();
            if (button("Save job", "The changes are not saved yet (Ctrl+S)", true))
                desk.save_job(false);
        }
        if (Stage* stage = desk.session.stage()) stage_buttons(desk, *stage);
        ImGui::SameLine(
            std::max(area.GetWidth() - size_of("Help").x - em(1.8F), ImGui::GetItemRectMax().x));
        if (button("Help", "The mouse and the keys (F1)")) desk.help = true;
        ImGui::PopStyleVar();
        ImGui::GetWindowDrawList()->AddLine(area.GetBL() - ImVec2(0, 1), area.Max - ImVec2(0, 1),
                                            ink::rule);
    });
}

}  // namespace millfield::window
