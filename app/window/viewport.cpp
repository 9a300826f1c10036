#include "app/window/viewport.hpp"

#include <fmt/core.h>

#include "app/reports/verify/finding_text.hpp"
#include "app/reports/wording.hpp"
#include "app/window/marks.hpp"

namespace millfield::window {
namespace {

constexpr double degrees_per_em = 6;
constexpr double zoom_per_notch = 1.3;
/// Quicker work would only flash its bar.
constexpr double quiet_s = 0.3;
constexpr double notice_s = 4;

void figure(std::string_view name, double value) {
    text(name, ink::faint, Face::code);
    ImGui::SameLine();
    text(fmt::format("{:>12}", fixed_text(value, 6)), ink::text, Face::code);
}

std::string origin_of(const viewer::Pick& pick) {
    if (pick.cut_by.line > 0) return fmt::format("Line {}, T{}", pick.cut_by.line, pick.tool);
    if (pick.surface == Surface::fixture) return "Fixture";
    return pick.surface == Surface::section ? "Section face" : "Uncut stock";
}

void pick_card(const Stage& stage, const viewer::Pick& pick) {
    text(origin_of(pick), ink::text, Face::strong);
    if (pick.cut_by.line > 0 && stage.document()->work.programs.size() > 1)
        text(name_of_file(pick.cut_by.file), ink::faint, Face::small);
    for (int axis = 0; axis < 3; ++axis) figure(std::string(1, "XYZ"[axis]), pick.point[axis]);
    const std::shared_ptr<const Design>& design = stage.inspector.design();
    const std::optional<double> off = design ? pick.deviation_from(*design) : std::nullopt;
    if (!off) return;
    const FindingKind kind = *off < 0 ? FindingKind::gouge : FindingKind::excess;
    const bool is_within = std::abs(*off) <= design->tolerance;
    figure("Δ", *off);
    text(is_within  ? "Within tolerance"
         : *off < 0 ? "Gouge"
                    : "Excess material",
         is_within ? ink::green : ink_of(kind), Face::small);
}

void finding_card(const Stage& stage, const Finding& finding) {
    text(title_of(finding), ink_of(finding.kind), Face::strong);
    text(measure_of(finding));
    text(finding.line > 0
             ? fmt::format("{}, line {}, T{}", name_of_file(stage.selected_line().file),
                           finding.line, finding.tool)
             : "Uncut stock",
         ink::faint, Face::small);
    text(place_of(finding), ink::faint, Face::small);
}

void ruler_card(const viewer::Ruler& ruler) {
    if (!ruler.is_whole())
        return text(ruler.ends.empty() ? "Click the first point" : "Click the second point");
    text(fmt::format("{:.6f} mm", ruler.way().norm()), ink::text, Face::strong);
    for (int axis = 0; axis < 3; ++axis) figure(fmt::format("Δ{}", "XYZ"[axis]), ruler.way()[axis]);
}

void slice_card(Stage& stage) {
    viewer::Slice& slice = stage.look.slice;
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em(0.25F), 0});
    for (int axis = 0; axis < 3; ++axis) {
        if (button(std::string(1, "XYZ"[axis]).c_str(), {}, slice.axis == axis))
            stage.slice_along(axis);
        ImGui::SameLine();
    }
    const Box& bounds = stage.player.part().bounds();
    ImGui::SetNextItemWidth(em(12));
    ImGui::SliderScalar("##at", ImGuiDataType_Double, &slice.at, &bounds.min()[slice.axis],
                        &bounds.max()[slice.axis], "%.4f mm", ImGuiSliderFlags_AlwaysClamp);
    hint("Ctrl+click to type a number");
    ImGui::SameLine();
    if (button("Flip", "Keep the other side")) slice.flipped = !slice.flipped;
    ImGui::PopStyleVar();
}

void error_card(Desk& desk, const viewer::Message& error, float width) {
    const std::string file = error.where.file.empty() ? desk.session.file() : error.where.file;
    text(error.where.line > 0 ? fmt::format("{}, line {}", name_of_file(file), error.where.line)
                              : name_of_file(file),
         ink::error, Face::strong);
    wrapped(error.message, width);
    if (desk.session.stage() != nullptr)
        return text("This is the last version that could be read.", ink::faint, Face::small);
    if (desk.session.opening().setup) {
        if (main_button("Stock and tools…")) desk.edit_setup();
        ImGui::SameLine();
    }
    if (button("Open another…")) desk.ask_to_open();
}

void draw_cards(Stage& stage, const Area& area) {
    const ImVec2 corner = area.Min + ImVec2(em(0.8F), em(0.8F));
    if (stage.ruler.on) {
        card("ruler", corner, {0, 0}, [&] { ruler_card(stage.ruler); });
    } else if (const std::optional<viewer::Pick>& pick = stage.picked()) {
        card("pick", corner, {0, 0}, [&] { pick_card(stage, *pick); });
    } else if (const Finding* finding = stage.finding()) {
        card("finding", corner, {0, 0}, [&] { finding_card(stage, *finding); });
    }
    if (stage.look.slice.on)
        card("slice", {area.GetCenter().x, corner.y}, {0.5F, 0}, [&] { slice_card(stage); });
    draw_profile(stage, {area.GetCenter().x, area.Max.y - em(3.4F)},
                 std::clamp(area.GetWidth() - em(16), em(24), em(52)));
}

}  // namespace

void Viewport::follow_mouse(Stage& stage, const Area& area) {
    const ImGuiIO& io = ImGui::GetIO();
    const auto in_pixels = [&](ImVec2 points) {
        return ImagePoint(points.x * io.DisplayFramebufferScale.x,
                          points.y * io.DisplayFramebufferScale.y);
    };
    const ImagePoint spot = in_pixels(io.MousePos - area.Min);
    ImGui::InvisibleButton("part", area.GetSize(), ImGuiButtonFlags_MouseButtonMask_);
    if (ImGui::IsItemHovered() && io.MouseWheel != 0)
        stage.zoom(std::pow(zoom_per_notch, io.MouseWheel), spot);
    if (ImGui::IsItemActivated()) {
        dragged_ = false;
        return stage.grab(spot);
    }
    if (ImGui::IsItemDeactivated() && !dragged_ && ImGui::IsMouseReleased(ImGuiMouseButton_Left))
        stage.click(spot);
    if (!ImGui::IsItemActive() || (io.MouseDelta.x == 0 && io.MouseDelta.y == 0)) return;
    if (!ImGui::IsMouseDown(ImGuiMouseButton_Left) || io.KeyShift) {
        dragged_ = true;
        stage.pan(in_pixels(io.MouseDelta));
    } else if (ImGui::IsMouseDragging(ImGuiMouseButton_Left, em(0.25F))) {
        dragged_ = true;
        stage.orbit(-degrees_per_em * io.MouseDelta.x / em(),
                    degrees_per_em * io.MouseDelta.y / em());
    }
}

void Viewport::draw_still(const std::shared_ptr<const viewer::Still>& still, const Area& area) {
    const Size size = still->pixels.size();
    const ImVec2 half = ImVec2(static_cast<float>(size.width), static_cast<float>(size.height)) *
                        static_cast<float>(still->scale / 2) /
                        ImGui::GetIO().DisplayFramebufferScale;
    const Area covered(area.GetCenter() - half, area.GetCenter() + half);
    ImDrawList& list = *ImGui::GetWindowDrawList();
    if (!covered.Contains(area)) list.AddRectFilled(area.Min, area.Max, ink::backdrop);
    list.AddImage(texture_.of({still, &still->pixels}), covered.Min, covered.Max);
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
        const auto share = static_cast<float>(std::clamp(progress->fraction(), 0.02, 1.0));
        ImDrawList& list = *ImGui::GetWindowDrawList();
        list.AddRectFilled(left, left + ImVec2(em(10), em(0.3F)), ink::rule, em(0.15F));
        list.AddRectFilled(left, left + ImVec2(em(10) * share, em(0.3F)), ink::accent, em(0.15F));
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
        wrapped(file + notice.message, em(34), is_error ? ink::error : ink::text);
        if (is_error && button("Close")) session.notice.reset();
    });
}

void Viewport::draw(Desk& desk, const Area& area) {
    viewer::Session& session = desk.session;
    const ImVec2 pixels = area.GetSize() * ImGui::GetIO().DisplayFramebufferScale;
    session.resize({static_cast<int>(pixels.x), static_cast<int>(pixels.y)});
    panel("viewport", area, {0, 0}, [&] {
        Stage* stage = session.stage();
        if (stage == nullptr || !session.still())
            return ImGui::GetWindowDrawList()->AddRectFilled(area.Min, area.Max, ink::backdrop);
        follow_mouse(*stage, area);
        draw_still(session.still(), area);
        draw_overlays(*stage, *session.still(), area);
        draw_cards(*stage, area);
    });
    const ImVec2 foot(area.GetCenter().x, area.Max.y - em(0.8F));
    if (const viewer::Message* error = session.opening().error()) {
        const bool alone = session.stage() == nullptr;
        card("error", alone ? area.GetCenter() : ImVec2(foot.x, area.Min.y + em(4.5F)),
             {0.5F, alone ? 0.5F : 0}, [&] { error_card(desk, *error, em(28)); });
    }
    draw_progress(session, foot);
    draw_notice(session, foot - ImVec2(0, busy_since_ ? em(3.6F) : 0));
}

}  // namespace millfield::window
