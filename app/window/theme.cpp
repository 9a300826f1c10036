#include "app/window/theme.hpp"

#include <initializer_list>

namespace millfield::window {

void apply_theme(float scale) {
    ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
    ImGui::StyleColorsLight(&style);
    const auto paint = [&](ImU32 colour, std::initializer_list<ImGuiCol> parts) {
        for (const ImGuiCol part : parts)
            style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
    };
    paint(palette::text, {ImGuiCol_Text});
    paint(palette::faint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive});
    paint(palette::paper, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
    paint(palette::rule, {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderLight,
                          ImGuiCol_TableBorderStrong});
    paint(0, {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_TableHeaderBg, ImGuiCol_Button});
    paint(palette::hover, {ImGuiCol_FrameBg, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
    paint(IM_COL32(30, 45, 80, 30), {ImGuiCol_FrameBgHovered});
    paint(palette::accent_background,
          {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_Header, ImGuiCol_HeaderActive});
    paint(palette::accent, {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_PlotHistogram});
    paint(IM_COL32(24, 100, 214, 110), {ImGuiCol_SliderGrab, ImGuiCol_TextSelectedBg});
    paint(IM_COL32(196, 201, 210, 255), {ImGuiCol_ScrollbarGrab, ImGuiCol_ScrollbarGrabHovered});
    paint(IM_COL32(30, 35, 44, 70), {ImGuiCol_ModalWindowDimBg});
    style.WindowPadding = {14, 12};
    style.FramePadding = {9, 6};
    style.ItemSpacing = {8, 7};
    style.ItemInnerSpacing = {7, 5};
    style.CellPadding = {5, 3};
    style.WindowRounding = style.PopupRounding = 8;
    style.FrameRounding = style.GrabRounding = style.ChildRounding = 5;
    style.ScrollbarSize = 12;
    style.WindowMinSize = {8, 8};
    style.ScaleAllSizes(scale);
}

}  // namespace millfield::window
