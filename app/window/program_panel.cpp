#include "app/window/program_panel.hpp"

#include <fmt/core.h>
#include <imgui_stdlib.h>

#include "app/reports/wording.hpp"
#include "app/viewer/syntax.hpp"
#include "app/window/finding_markers.hpp"
#include "core/support/text.hpp"

namespace millfield::window {
namespace {

using viewer::Message;

constexpr float row_em = 1.25F;
/// Of a line. No screen shows more, and a file may be one line.
constexpr std::size_t max_line_bytes = 400;

ImU32 severity_colour(const std::string& severity) {
    return severity == "error"     ? palette::error
           : severity == "warning" ? palette::warning
                                   : palette::faint;
}

void draw_code(ImVec2 place, std::string_view line) {
    // In the order of Token.
    static constexpr std::array<ImU32, 5> colours = {palette::text, palette::green, palette::accent,
                                                     palette::warning, palette::faint};
    for (line = line.substr(0, max_line_bytes); !line.empty();) {
        const auto [token, words] = viewer::take_token(line);
        draw_text(place, {0, 0.5F}, words, colours[static_cast<std::size_t>(token)],
                  FontStyle::code);
        place.x += text_size(words, FontStyle::code).x;
    }
}

void mark_row(const Area& row, ImU32 background, ImU32 edge) {
    ImGui::GetWindowDrawList()->AddRectFilled(row.Min, row.Max, background);
    ImGui::GetWindowDrawList()->AddRectFilled(row.Min, {row.Min.x + em(0.2F), row.Max.y}, edge);
}

/// Returns what the line has.
viewer::FindingGroup mark_margin(const JobView* job_view, const Location& line, const Area& row,
                                 bool is_hovered) {
    if (job_view == nullptr || !job_view->verifier.results()) return {};
    const viewer::VerifyResults& results = *job_view->verifier.results();
    const viewer::FindingGroup group = results.group_on_line(line);
    if (group.count == 0) return {};
    const Finding& finding = results.findings()[group.most_severe];
    draw_marker({row.Min.x + em(0.8F), row.GetCenter().y}, finding.kind, finding.near_miss);
    if (is_hovered) tooltip(group_text(results, group));
    return group;
}

std::string text_of(const Message& message) {
    return message.where.line > 0 ? fmt::format("Line {}: {}", message.where.line, message.message)
                                  : message.message;
}

float height_of(const std::vector<Message>& messages, float width) {
    float height = 0;
    for (const Message& message : messages)
        height += ImGui::CalcTextSize(text_of(message).c_str(), nullptr, false, width).y + em(0.5F);
    return messages.empty() ? 0 : height + em(0.9F);
}

}  // namespace

void ProgramPanel::bring_into_view(const Location& line) {
    const double margin = std::min(3.0, rows_ / 4);
    const bool in_view = line.line > above_ + margin && line.line <= above_ + rows_ - margin;
    if (std::exchange(file_, line.file) != line.file || !in_view)
        above_ = line.line - std::round(rows_ / 2);
}

void ProgramPanel::follow(viewer::Session& session) {
    if (std::exchange(opened_, session.file()) != session.file()) {
        followed_ = {};
        above_ = shift_ = 0;
    }
    const JobView* job_view = session.job_view();
    const Message* error = session.loaded().error();
    const std::array<Location, 3> now = {
        job_view != nullptr ? job_view->current_line() : Location{},
        job_view != nullptr ? job_view->selected_line() : Location{},
        error != nullptr ? error->where : Location{}};
    for (std::size_t i = 0; i < now.size(); ++i) {
        // A job opens at its end, but its top is what tells the user which it is.
        const bool just_opened = i == 0 && followed_[0].line == 0 && job_view != nullptr &&
                                 job_view->player.target() == job_view->document()->timeline.end();
        if (now[i] != followed_[i] && !just_opened &&
            session.loaded().listing_of(now[i].file) != nullptr)
            bring_into_view(now[i]);
    }
    followed_ = now;
}

void ProgramPanel::draw_header(PanelContext& context, const Listing& listing) {
    const std::vector<Listing>& all = context.session.loaded().listings;
    const std::string name = name_of_file(listing.name());
    if (all.size() == 1) {
        ImGui::AlignTextToFramePadding();
        text(name, palette::text, FontStyle::strong);
    } else {
        menu(name.c_str(), [&] {
            for (const Listing& other : all) {
                if (ImGui::MenuItem(other.name().c_str(), nullptr, &other == &listing))
                    bring_into_view({other.name(), 1});
            }
        });
    }
    ImGui::SameLine(ImGui::GetWindowWidth() - em(7.2F));
    ImGui::SetNextItemWidth(em(6.5F));
    if (std::exchange(context.asks_for_line, false)) ImGui::SetKeyboardFocusHere();
    if (!ImGui::InputTextWithHint(
            "##line", "Go to line", &typed_line_,
            ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_CharsDecimal))
        return;
    const std::optional<double> number = parse_number(std::exchange(typed_line_, ""));
    if (!number || listing.lines() == 0) return;
    const Location line{listing.name(), static_cast<std::uint32_t>(
                                            std::clamp<double>(*number, 1, listing.lines()))};
    bring_into_view(line);
    if (JobView* job_view = context.session.job_view()) job_view->go_to(line);
}

void ProgramPanel::draw_lines(viewer::Session& session, const Listing& listing, const Area& area) {
    const ImGuiIO& io = ImGui::GetIO();
    const float height = std::round(em(row_em));
    ImGui::SetCursorScreenPos(area.Min);
    const bool clicked = ImGui::InvisibleButton("lines", area.GetSize());
    const bool hovered = ImGui::IsItemHovered();
    if (hovered) {
        above_ -= io.KeyShift ? 0 : 3 * io.MouseWheel;
        shift_ = std::clamp(shift_ - em(3) * (io.KeyShift ? io.MouseWheel : io.MouseWheelH), 0.0F,
                            em(120));
    }
    rows_ = area.GetHeight() / height;
    above_ = std::clamp(above_, 0.0, std::max(std::ceil(listing.lines() - rows_), 0.0));
    const float gutter = text_size(std::to_string(listing.lines()), FontStyle::code).x + em(1.5F);
    ImGui::PushClipRect(area.Min, area.Max, true);
    for (auto line = static_cast<std::uint32_t>(above_) + 1;
         line <= listing.lines() && line < above_ + rows_ + 1; ++line) {
        const float top = std::round(area.Min.y + height * static_cast<float>(line - 1 - above_));
        const Area row(area.Min.x, top, area.Max.x, top + height);
        const Location here{listing.name(), line};
        const bool is_hovered = hovered && row.Contains(io.MousePos);
        if (is_hovered) mark_row(row, palette::hover, 0);
        if (here == followed_[0]) mark_row(row, palette::accent_background, palette::accent);
        if (here == followed_[1]) mark_row(row, palette::selection_background, palette::mark);
        if (here == followed_[2]) mark_row(row, palette::error_background, palette::error);
        const ImVec2 start(row.Min.x + gutter, row.GetCenter().y);
        draw_text(start, {1, 0.5F}, std::to_string(line), IM_COL32(156, 163, 175, 255),
                  FontStyle::code);
        ImGui::PushClipRect({start.x + em(0.5F), row.Min.y}, row.Max, true);
        draw_code(start + ImVec2(em(0.8F) - shift_, 0), listing.line(line));
        ImGui::PopClipRect();
        const viewer::FindingGroup found = mark_margin(session.job_view(), here, row, is_hovered);
        if (!is_hovered || !clicked || session.job_view() == nullptr) continue;
        found.count > 0 && io.MousePos.x < start.x
            ? session.job_view()->show_finding(found.most_severe)
            : session.job_view()->go_to(here);
    }
    ImGui::PopClipRect();
}

void ProgramPanel::draw_scroll_bar(const Listing& listing, const Area& area) {
    const double hidden = std::ceil(listing.lines() - rows_);
    if (hidden <= 0) return;
    ImGui::SetCursorScreenPos(area.Min);
    ImGui::InvisibleButton("scroll", area.GetSize());
    const float thumb =
        std::max(area.GetHeight() * static_cast<float>(rows_ / listing.lines()), em(1.6F));
    const float travel = std::max(area.GetHeight() - thumb, 1.0F);
    if (ImGui::IsItemActive()) {
        above_ = std::round(
            hidden *
            std::clamp((ImGui::GetMousePos().y - area.Min.y - thumb / 2) / travel, 0.0F, 1.0F));
    }
    const float top = area.Min.y + travel * static_cast<float>(above_ / hidden);
    ImGui::GetWindowDrawList()->AddRectFilled(
        {area.Min.x + em(0.25F), top}, {area.Max.x - em(0.25F), top + thumb},
        ImGui::GetColorU32(ImGui::IsItemHovered() ? ImGuiCol_ScrollbarGrabActive
                                                  : ImGuiCol_ScrollbarGrab),
        em(0.2F));
}

void ProgramPanel::draw_messages(const viewer::LoadResult& loaded, const Area& area) {
    ImGui::GetWindowDrawList()->AddLine(area.Min, area.GetTR(), palette::rule);
    ImGui::SetCursorScreenPos(area.Min + ImVec2(em(0.8F), em(0.6F)));
    ImGui::BeginChild("messages", area.GetSize() - ImVec2(em(0.9F), em(0.7F)));
    for (const Message& message : loaded.messages) {
        show_wrapped_text(text_of(message), area.GetWidth() - em(2),
                          severity_colour(message.severity));
        if (message.where.line == 0 || !ImGui::IsItemHovered()) continue;
        ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
        if (ImGui::IsItemClicked()) bring_into_view(message.where);
    }
    ImGui::EndChild();
}

void ProgramPanel::draw(PanelContext& context, const Area& area) {
    follow(context.session);
    const viewer::LoadResult& loaded = context.session.loaded();
    const Listing* found = loaded.listing_of(file_);
    const Listing& listing = found != nullptr ? *found : loaded.listings.front();
    file_ = listing.name();
    panel("program", area, {em(0.8F), em(0.45F)}, [&] {
        draw_header(context, listing);
        const float top = area.Min.y + em(2.7F);
        const float bottom =
            area.Max.y -
            std::min(height_of(loaded.messages, area.GetWidth() - em(2)), area.GetHeight() / 3);
        const float right = area.Max.x - em(0.9F);
        draw_lines(context.session, listing, {area.Min.x, top, right, bottom});
        draw_scroll_bar(listing, {right, top, area.Max.x, bottom - em(0.2F)});
        if (!loaded.messages.empty()) draw_messages(loaded, {{area.Min.x, bottom}, area.Max});
    });
}

}  // namespace millfield::window
