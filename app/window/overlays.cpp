#include <fmt/core.h>

#include <set>

#include "app/window/finding_markers.hpp"
#include "app/window/panels.hpp"

namespace millfield::window {
namespace {

constexpr std::size_t max_tools_in_legend = 16;

float points_per_pixel() {
    return 1 / ImGui::GetIO().DisplayFramebufferScale.x;
}

/// A pale ground keeps what is written on it readable over any part.
void draw_backing(const Area& area) {
    ImGui::GetWindowDrawList()->AddRectFilled(area.Min, area.Max, IM_COL32(244, 245, 247, 200),
                                              em(0.45F));
}

void draw_triad(const Camera& camera, ImVec2 centre) {
    static constexpr std::array<ImU32, 3> colours = {IM_COL32(214, 62, 58, 255),
                                                     IM_COL32(46, 150, 76, 255), palette::accent};
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const Eigen::Matrix3f axes = camera.view_from_part().cast<float>();
    std::array<int, 3> order = {0, 1, 2};
    std::ranges::sort(order, {}, [&](int axis) { return axes(2, axis); });
    for (const int axis : order) {
        const ImVec2 tip = centre + ImVec2(axes(0, axis), -axes(1, axis)) * em(2.1F);
        list.AddLine(centre, tip, colours[axis], em(0.13F));
        list.AddCircleFilled(tip, em(0.56F), colours[axis]);
        draw_text(tip + ImVec2(0.5F, 0), {0.5F, 0.5F}, std::string(1, "XYZ"[axis]), palette::paper,
                  FontStyle::small);
    }
}

void draw_scale_bar(const Camera& camera, ImVec2 right) {
    const double mm_per_point = camera.mm_per_pixel() / points_per_pixel();
    const double length = round_step(em(10) * mm_per_point);
    const ImVec2 left = right - ImVec2(std::round(static_cast<float>(length / mm_per_point)), 0);
    const ImVec2 tick(0, em(0.35F));
    draw_backing({left - ImVec2(em(0.6F), em(1.55F)), right + ImVec2(em(0.6F), em(0.5F))});
    const std::array<ImVec2, 4> corners = {left - tick, left, right, right - tick};
    ImGui::GetWindowDrawList()->AddPolyline(corners.data(), 4, palette::text, 0, em(0.09F));
    draw_text((left + right) / 2 - tick, {0.5F, 1}, length_text(length), palette::text,
              FontStyle::small);
}

void swatch(ImU32 colour, std::string_view name) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::GetWindowDrawList()->AddRectFilled(corner, corner + ImVec2(em(0.9F), em(0.9F)), colour,
                                              em(0.2F));
    ImGui::Dummy({em(0.9F), em(0.9F)});
    ImGui::SameLine();
    text(name, palette::text, FontStyle::small);
}

void tool_legend(const PreparedJob& work) {
    std::set<std::pair<int, std::string>> tools;
    for (const Tool& tool : work.path.cutters) tools.emplace(tool.number, describe(tool));
    for (const Operation& earlier : work.earlier) {
        for (const Tool& tool : earlier.path.cutters) tools.emplace(tool.number, describe(tool));
    }
    std::size_t listed = 0;
    for (const auto& [number, name] : tools) {
        if (listed++ == max_tools_in_legend)
            return text(fmt::format("and {} more", tools.size() - max_tools_in_legend),
                        palette::faint, FontStyle::small);
        swatch(ui_colour_of(colour_of_tool(number)), fmt::format("T{}  {}", number, name));
    }
}

void depth_legend(Span heights) {
    constexpr int steps = 4;
    const double range = heights.to - heights.from;
    const int decimals =
        range < 1e-6 ? 3 : std::clamp(2 - static_cast<int>(std::floor(std::log10(range))), 2, 7);
    text("Z in view, mm", palette::faint, FontStyle::small);
    const ImVec2 top = ImGui::GetCursorScreenPos() + ImVec2(0, em(0.5F));
    float width = 0;
    for (int i = 0; i <= steps; ++i) {
        const double fraction = 1 - static_cast<double>(i) / steps;
        const ImVec2 at = top + ImVec2(0, em(2) * static_cast<float>(i));
        const std::string label = fixed_text(heights.from + fraction * range, decimals);
        draw_text(at + ImVec2(em(1.4F), 0), {0, 0.5F}, label, palette::text, FontStyle::small);
        width = std::max(width, text_size(label, FontStyle::small).x);
        if (i == steps) break;
        const ImU32 upper = ui_colour_of(colour_of_height(fraction));
        const ImU32 lower = ui_colour_of(colour_of_height(fraction - 1.0 / steps));
        ImGui::GetWindowDrawList()->AddRectFilledMultiColor(at, at + ImVec2(em(0.9F), em(2)), upper,
                                                            upper, lower, lower);
    }
    ImGui::Dummy({em(1.4F) + width, em(2 * steps + 1)});
}

/// Excess grows upwards, and a gouge downwards.
void deviation_ramp(Colour (*colour_of)(double), double tolerance, bool is_excess) {
    const std::array<double, 4> marks = deviation_marks(tolerance);
    constexpr std::size_t steps = std::tuple_size_v<decltype(marks)> - 1;
    const ImVec2 top = ImGui::GetCursorScreenPos() + ImVec2(0, em(0.5F));
    const auto mark_at = [&](std::size_t i) { return is_excess ? steps - i : i; };
    const auto colour_at = [&](std::size_t i) {
        return ui_colour_of(colour_of(static_cast<double>(mark_at(i)) / steps));
    };
    for (std::size_t i = 0; i <= steps; ++i) {
        const ImVec2 at = top + ImVec2(0, em(1.3F) * static_cast<float>(i));
        draw_text(at + ImVec2(em(1.4F), 0), {0, 0.5F},
                  fmt::format("{}{:g}", is_excess ? "+" : "−", marks[mark_at(i)]), palette::text,
                  FontStyle::small);
        if (i == steps) break;
        ImGui::GetWindowDrawList()->AddRectFilledMultiColor(at, at + ImVec2(em(0.9F), em(1.3F)),
                                                            colour_at(i), colour_at(i),
                                                            colour_at(i + 1), colour_at(i + 1));
    }
    draw_text(top + ImVec2(em(7.6F), em(0.65F * steps)), {1, 0.5F}, is_excess ? "Excess" : "Gouge",
              palette::faint, FontStyle::small);
    ImGui::Dummy({em(7.6F), em(1.3F * steps + 1)});
}

void deviation_legend(double tolerance) {
    text("From the design, mm", palette::faint, FontStyle::small);
    deviation_ramp(colour_of_excess, tolerance, true);
    swatch(ui_colour_of(colour_of_deviation(0, tolerance)), "Within tolerance");
    deviation_ramp(colour_of_gouge, tolerance, false);
}

void move_legend(const JobView& job_view) {
    const std::uint32_t now = job_view.current_line().line;
    text("A hue for each line", palette::faint, FontStyle::small);
    for (std::uint32_t line = std::max(now, 3U) - 2; line <= now; ++line)
        swatch(ui_colour_of(colour_of_line(line)), fmt::format("Line {}", line));
}

void draw_legend(const JobView& job_view, const viewer::RenderedImage& image, ImVec2 corner) {
    if (job_view.display.colouring == Colouring::metal) return;
    if (job_view.display.colouring == Colouring::deviation) {
        if (const std::shared_ptr<const Design>& design = job_view.verifier.design())
            card("deviation", corner, {1, 0}, [&] { deviation_legend(design->tolerance); });
        return;
    }
    card("legend", corner, {1, 0}, [&] {
        if (job_view.display.colouring == Colouring::tool) tool_legend(job_view.document()->work);
        if (job_view.display.colouring == Colouring::depth) depth_legend(image.heights);
        if (job_view.display.colouring == Colouring::move) move_legend(job_view);
        swatch(ui_colour_of(0.6F * colour_of_stock()), "Uncut stock");
    });
}

/// It is open, since what it marks may be a few pixels wide.
void draw_ring(ImVec2 centre, ImU32 colour) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    for (const auto& [stroke, width] :
         {std::pair{palette::paper, em(0.32F)}, {colour, em(0.14F)}}) {
        list.AddCircle(centre, em(1.1F), stroke, 40, width);
        for (const ImVec2 way : {ImVec2(1, 0), ImVec2(-1, 0), ImVec2(0, 1), ImVec2(0, -1)})
            list.AddLine(centre + way * em(0.65F), centre + way * em(1.6F), stroke, width);
    }
}

void draw_pins(const JobView& job_view, const Camera& camera, const Area& area) {
    ImDrawList& list = *ImGui::GetWindowDrawList();
    const auto place_of = [&](const Vec3& point) {
        const Vec3 seen = camera.project(point);
        return area.GetCenter() +
               ImVec2(static_cast<float>(seen.x() - camera.size().width / 2.0),
                      static_cast<float>(seen.y() - camera.size().height / 2.0)) *
                   points_per_pixel();
    };
    const auto pin = [&](const Vec3& point, ImU32 colour, std::string_view name) {
        const ImVec2 place = place_of(point);
        list.AddCircleFilled(place, em(name.empty() ? 0.36F : 0.66F), palette::paper);
        list.AddCircleFilled(place, em(name.empty() ? 0.24F : 0.55F), colour);
        draw_text(place + ImVec2(0.5F, 0), {0.5F, 0.5F}, name, palette::paper, FontStyle::small);
    };
    if (const Finding* finding = job_view.finding())
        draw_ring(place_of(finding->point), ui_colour_of(finding->kind));
    const std::vector<viewer::Pick>& ends = job_view.ruler.ends;
    if (job_view.ruler.is_complete()) {
        list.AddLine(place_of(ends[0].point), place_of(ends[1].point), palette::paper, em(0.25F));
        list.AddLine(place_of(ends[0].point), place_of(ends[1].point), palette::accent, em(0.12F));
    }
    for (std::size_t i = 0; i < ends.size(); ++i)
        pin(ends[i].point, palette::accent, i == 0 ? "A" : "B");
    if (const std::optional<viewer::Pick>& pick = job_view.picked())
        pin(pick->point, palette::text, "");
}

}  // namespace

void draw_overlays(const JobView& job_view, const viewer::RenderedImage& image, const Area& area) {
    draw_pins(job_view, image.camera, area);
    draw_triad(image.camera, area.GetBL() + ImVec2(em(3.4F), -em(3.4F)));
    draw_scale_bar(image.camera, area.Max - ImVec2(em(1.5F), em(1.4F)));
    draw_legend(job_view, image, area.GetTR() + ImVec2(-em(0.8F), em(0.8F)));
}

}  // namespace millfield::window
