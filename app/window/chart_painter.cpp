#include "app/window/chart_painter.hpp"

namespace millfield::window {
namespace {

void paint(const FilledRectangles& rectangles, ImDrawList& list) {
    for (const Rectangle& area : rectangles.areas)
        list.AddRectFilled(to_imgui(area.min()), to_imgui(area.max()),
                           ui_colour_of(rectangles.tint));
}

void paint(const Polygon& polygon, ImDrawList& list) {
    for (const ImagePoint& corner : polygon.corners) list.PathLineTo(to_imgui(corner));
    list.PathFillConvex(ui_colour_of(polygon.tint));
}

void paint(const Polyline& line, ImDrawList& list) {
    for (const ImagePoint& point : line.points) list.PathLineTo(to_imgui(point));
    imgui_compat::stroke_path(list, ui_colour_of(line.tint), static_cast<float>(line.width));
}

void paint(const Caption& caption, ImDrawList& /*list*/) {
    draw_text(to_imgui(caption.position), {static_cast<float>(caption.anchor) / 2, 0.5F},
              caption.text, ui_colour_of(caption.tint),
              caption.is_heading ? FontStyle::strong : FontStyle::small);
}

}  // namespace

ImVec2 to_imgui(const ImagePoint& point) {
    return {static_cast<float>(point.x()), static_cast<float>(point.y())};
}

ImagePoint from_imgui(ImVec2 point) {
    return {point.x, point.y};
}

Rectangle from_imgui(const Area& area) {
    return {from_imgui(area.Min), from_imgui(area.Max)};
}

void paint_chart(const Drawing& drawing) {
    for (const Primitive& primitive : drawing.primitives)
        std::visit([](const auto& shape) { paint(shape, *ImGui::GetWindowDrawList()); }, primitive);
}

}  // namespace millfield::window
