#include "app/window/theme.hpp"

#include <initializer_list>

namespace millfield::window {

void apply_theme(float scale) {
    ImGuiStyle& style = ImGui::GetStyle() = ImGuiStyle();
    ImGui::StyleColorsLight(&style);
    const auto set_colour = [&](ImU32 colour, std::initializer_list<ImGuiCol> parts) {
        for (const ImGuiCol part : parts)
            style.Colors[part] = ImGui::ColorConvertU32ToFloat4(colour);
    };
    set_colour(palette::text, {ImGuiCol_Text});
    set_colour(palette::faint, {ImGuiCol_TextDisabled, ImGuiCol_ScrollbarGrabActive});
    set_colour(palette::white, {ImGuiCol_WindowBg, ImGuiCol_PopupBg});
    set_colour(palette::border, {ImGuiCol_Border, ImGuiCol_Separator, ImGuiCol_TableBorderLight,
                                 ImGuiCol_TableBorderStrong});
    set_colour(0,
               {ImGuiCol_ChildBg, ImGuiCol_ScrollbarBg, ImGuiCol_TableHeaderBg, ImGuiCol_Button});
    set_colour(palette::hover, {ImGuiCol_FrameBg, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
    set_colour(IM_COL32(30, 45, 80, 30), {ImGuiCol_FrameBgHovered});
    set_colour(palette::accent_background, {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive,
                                            ImGuiCol_Header, ImGuiCol_HeaderActive});
    set_colour(palette::accent,
               {ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive, ImGuiCol_PlotHistogram});
    set_colour(IM_COL32(24, 100, 214, 110), {ImGuiCol_SliderGrab, ImGuiCol_TextSelectedBg});
    set_colour(IM_COL32(196, 201, 210, 255),
               {ImGuiCol_ScrollbarGrab, ImGuiCol_ScrollbarGrabHovered});
    set_colour(IM_COL32(30, 35, 44, 70), {ImGuiCol_ModalWindowDimBg});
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
