#include "app/window/viewport.hpp"

#include <fmt/core.h>

#include "app/reports/verify/finding_text.hpp"
#include "app/reports/wording.hpp"
#include "app/window/finding_markers.hpp"

namespace millfield::window {
namespace {

constexpr double degrees_per_em = 6;
constexpr double zoom_per_notch = 1.3;
/// Quicker work would only flash its bar.
constexpr double quiet_s = 0.3;
constexpr double notice_s = 4;

void figure(std::string_view name, double value) {
    text(name, palette::faint, FontStyle::code);
    ImGui::SameLine();
    text(fmt::format("{:>12}", fixed_text(value, 6)), palette::text, FontStyle::code);
}

std::string origin_of(const viewer::Pick& pick) {
    if (pick.cut_by.line > 0) return fmt::format("Line {}, T{}", pick.cut_by.line, pick.tool);
    if (pick.surface == Surface::fixture) return "Fixture";
    return pick.surface == Surface::section ? "Section face" : "Uncut stock";
}

void pick_card(const JobView& job_view, const viewer::Pick& pick) {
    text(origin_of(pick), palette::text, FontStyle::strong);
    if (pick.cut_by.line > 0 && job_view.document()->work.programs.size() > 1)
        text(name_of_file(pick.cut_by.file), palette::faint, FontStyle::small);
    for (int axis = 0; axis < 3; ++axis) figure(std::string(1, "XYZ"[axis]), pick.point[axis]);
    const std::shared_ptr<const Design>& design = job_view.verifier.design();
    const std::optional<double> off = design ? pick.deviation_from(*design) : std::nullopt;
    if (!off) return;
    const FindingKind kind = *off < 0 ? FindingKind::gouge : FindingKind::excess;
    const bool is_within = std::abs(*off) <= design->tolerance;
    figure("Δ", *off);
    text(is_within  ? "Within tolerance"
         : *off < 0 ? "Gouge"
                    : "Excess material",
         is_within ? palette::green : ui_colour_of(kind), FontStyle::small);
}

void finding_card(const JobView& job_view, const Finding& finding) {
    text(title_of(finding), ui_colour_of(finding.kind), FontStyle::strong);
    text(measure_of(finding));
    text(finding.line > 0
             ? fmt::format("{}, line {}, T{}", name_of_file(job_view.selected_line().file),
                           finding.line, finding.tool)
             : "Uncut stock",
         palette::faint, FontStyle::small);
    text(place_of(finding), palette::faint, FontStyle::small);
}

void ruler_card(const viewer::Ruler& ruler) {
    if (!ruler.is_complete())
        return text(ruler.ends.empty() ? "Click the first point" : "Click the second point");
    text(fmt::format("{:.6f} mm", ruler.way().norm()), palette::text, FontStyle::strong);
    for (int axis = 0; axis < 3; ++axis) figure(fmt::format("Δ{}", "XYZ"[axis]), ruler.way()[axis]);
}

void section_card(JobView& job_view) {
    viewer::SectionSettings& section = job_view.display.section;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.25F), 0});
    for (int axis = 0; axis < 3; ++axis) {
        if (button(std::string(1, "XYZ"[axis]).c_str(), {}, section.axis == axis))
            job_view.section_along(axis);
        ImGui::SameLine();
    }
    const Box& bounds = job_view.player.part().bounds();
    ImGui::SetNextItemWidth(em(12));
    ImGui::SliderScalar("##at", ImGuiDataType_Double, &section.at, &bounds.min()[section.axis],
                        &bounds.max()[section.axis], "%.4f mm", ImGuiSliderFlags_AlwaysClamp);
    tooltip("Ctrl+click to type a number");
    ImGui::SameLine();
    if (button("Flip", "Keep the other side")) section.flipped = !section.flipped;
    ImGui::PopStyleVar();
}

void error_card(PanelContext& context, const viewer::Message& error, float width) {
    const std::string file = error.where.file.empty() ? context.session.file() : error.where.file;
    text(error.where.line > 0 ? fmt::format("{}, line {}", name_of_file(file), error.where.line)
                              : name_of_file(file),
         palette::error, FontStyle::strong);
    show_wrapped_text(error.message, width);
    if (context.session.job_view() != nullptr)
        return text("This is the last version that could be read.", palette::faint,
                    FontStyle::small);
    if (context.session.loaded().setup) {
        if (primary_button("Stock and tools…")) context.edit_setup();
        ImGui::SameLine();
    }
    if (button("Open another…")) context.ask_to_open();
}

void draw_cards(JobView& job_view, const Area& area) {
    const ImVec2 corner = area.Min + ImVec2(em(0.8F), em(0.8F));
    if (job_view.ruler.on) {
        card("ruler", corner, {0, 0}, [&] { ruler_card(job_view.ruler); });
    } else if (const std::optional<viewer::Pick>& pick = job_view.picked()) {
        card("pick", corner, {0, 0}, [&] { pick_card(job_view, *pick); });
    } else if (const Finding* finding = job_view.finding()) {
        card("finding", corner, {0, 0}, [&] { finding_card(job_view, *finding); });
    }
    if (job_view.display.section.on)
        card("slice", {area.GetCenter().x, corner.y}, {0.5F, 0}, [&] { section_card(job_view); });
    draw_profile(job_view, {area.GetCenter().x, area.Max.y - em(3.4F)},
                 std::clamp(area.GetWidth() - em(16), em(24), em(52)));
}

}  // namespace

void Viewport::follow_mouse(JobView& job_view, const Area& area) {
    const ImGuiIO& io = ImGui::GetIO();
    const auto in_pixels = [&](ImVec2 points) {
        return ImagePoint(points.x * io.DisplayFramebufferScale.x,
                          points.y * io.DisplayFramebufferScale.y);
    };
    const ImagePoint spot = in_pixels(io.MousePos - area.Min);
    ImGui::InvisibleButton("part", area.GetSize(), ImGuiButtonFlags_MouseButtonMask_);
    if (ImGui::IsItemHovered() && io.MouseWheel != 0)
        job_view.zoom(std::pow(zoom_per_notch, io.MouseWheel), spot);
    if (ImGui::IsItemActivated()) {
        dragged_ = false;
        return job_view.set_pivot_at(spot);
    }
    if (ImGui::IsItemDeactivated() && !dragged_ && ImGui::IsMouseReleased(ImGuiMouseButton_Left))
        job_view.click(spot);
    if (!ImGui::IsItemActive() || (io.MouseDelta.x == 0 && io.MouseDelta.y == 0)) return;
    if (!ImGui::IsMouseDown(ImGuiMouseButton_Left) || io.KeyShift) {
        dragged_ = true;
        job_view.pan(in_pixels(io.MouseDelta));
    } else if (ImGui::IsMouseDragging(ImGuiMouseButton_Left, em(0.25F))) {
        dragged_ = true;
        job_view.orbit(-degrees_per_em * io.MouseDelta.x / em(),
                       degrees_per_em * io.MouseDelta.y / em());
    }
}

void Viewport::draw_image(const std::shared_ptr<const viewer::RenderedImage>& image,
                          const Area& area) {
    const Size size = image->pixels.size();
    const ImVec2 half = ImVec2(static_cast<float>(size.width), static_cast<float>(size.height)) *
                        static_cast<float>(image->scale / 2) /
                        ImGui::GetIO().DisplayFramebufferScale;
    const Area covered(area.GetCenter() - half, area.GetCenter() + half);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (!covered.Contains(area)) list.AddRectFilled(area.Min, area.Max, palette::backdrop);
    list.AddImage(texture_.of({image, &image->pixels}), covered.Min, covered.Max);
}

void Viewport::draw_progress(viewer::Session& session, ImVec2 place) {
    const Progress* progress = session.progress();
    if (progress == nullptr) return busy_since_.reset();
    busy_since_ = busy_since_.value_or(ImGui::GetTime());
    if (ImGui::GetTime() - *busy_since_ < quiet_s) return;
    card("progress", place, {0.5F, 1}, [&] {
        ImGui::AlignTextToFramePadding();
        text(progress->stage());
        ImGui::SameLine();
        const ImVec2 left =
            ImGui::GetCursorScreenPos() + ImVec2(0, ImGui::GetFrameHeight() / 2 - em(0.15F));
        const auto fraction = static_cast<float>(std::clamp(progress->fraction(), 0.02, 1.0));
        ImDrawList& list = *ImGui::GetWindowDrawList();
        list.AddRectFilled(left, left + ImVec2(em(10), em(0.3F)), palette::rule, em(0.15F));
        list.AddRectFilled(left, left + ImVec2(em(10) * fraction, em(0.3F)), palette::accent,
                           em(0.15F));
        ImGui::Dummy({em(10), 0});
        ImGui::SameLine();
        if (button("Cancel")) session.cancel();
    });
}

/// An error stays until it is closed.
void Viewport::draw_notice(viewer::Session& session, ImVec2 place) {
    if (!session.notice) return noticed_.reset();
    const viewer::Message notice = *session.notice;
    if (!noticed_ || noticed_->first != notice.message)
        noticed_ = {notice.message, ImGui::GetTime()};
    const bool is_error = notice.severity == "error";
    if (!is_error && ImGui::GetTime() - noticed_->second > notice_s) session.notice.reset();
    card("notice", place, {0.5F, 1}, [&] {
        const std::string file =
            notice.where.file.empty() ? "" : name_of_file(notice.where.file) + ": ";
        show_wrapped_text(file + notice.message, em(34), is_error ? palette::error : palette::text);
        if (is_error && button("Close")) session.notice.reset();
    });
}

void Viewport::draw(PanelContext& context, const Area& area) {
    viewer::Session& session = context.session;
    const ImVec2 pixels = area.GetSize() * ImGui::GetIO().DisplayFramebufferScale;
    session.resize({static_cast<int>(pixels.x), static_cast<int>(pixels.y)});
    panel("viewport", area, {0, 0}, [&] {
        JobView* job_view = session.job_view();
        if (job_view == nullptr || !session.image())
            return ImGui::GetWindowDrawList()->AddRectFilled(area.Min, area.Max, palette::backdrop);
        follow_mouse(*job_view, area);
        draw_image(session.image(), area);
        draw_overlays(*job_view, *session.image(), area);
        draw_cards(*job_view, area);
    });
    const ImVec2 foot(area.GetCenter().x, area.Max.y - em(0.8F));
    if (const viewer::Message* error = session.loaded().error()) {
        const bool alone = session.job_view() == nullptr;
        card("error", alone ? area.GetCenter() : ImVec2(foot.x, area.Min.y + em(4.5F)),
             {0.5F, alone ? 0.5F : 0}, [&] { error_card(context, *error, em(28)); });
    }
    draw_progress(session, foot);
    draw_notice(session, foot - ImVec2(0, busy_since_ ? em(3.6F) : 0));
}

}  // namespace millfield::window
