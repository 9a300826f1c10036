#include "app/window/program_panel.hpp"

#include <fmt/core.h>
#include <imgui_stdlib.h>

#include "app/reports/wording.hpp"
#include "app/viewer/syntax.hpp"
#include "app/window/marks.hpp"
#include "core/support/text.hpp"

namespace millfield::window {
namespace {

using viewer::Message;

constexpr float row_em = 1.25F;
/// Of a line. No screen shows more, and a file may be one line.
constexpr std::size_t most_characters = 400;

ImU32 ink_of_severity(const std::string& severity) {
    return severity == "error" ? ink::error : severity == "warning" ? ink::warning : ink::faint;
}

void write_code(ImVec2 place, std::string_view line) {
    // In the order of Token.
    static constexpr std::array<ImU32, 5> inks = {ink::text, ink::green, ink::accent, ink::warning,
                                                  ink::faint};
    for (line = line.substr(0, most_characters); !line.empty();) {
        const auto [token, words] = viewer::take_token(line);
        write(place, {0, 0.5F}, words, inks[static_cast<std::size_t>(token)], Face::code);
        place.x += size_of(words, Face::code).x;
    }
}

void mark_row(const Area& row, ImU32 wash, ImU32 edge) {
    ImGui::GetWindowDrawList()->AddRectFilled(row.Min, row.Max, wash);
    ImGui::GetWindowDrawList()->AddRectFilled(row.Min, {row.Min.x + em(0.2F), row.Max.y}, edge);
}

/// Returns what the line has.
viewer::Cluster mark_margin(const Stage* stage, const Location& line, const Area& row,
                            bool pointed) {
    if (stage == nullptr || !stage->inspector.review()) return {};
    const viewer::Review& review = *stage->inspector.review();
    const viewer::Cluster cluster = review.on_line(line);
    if (cluster.count == 0) return {};
    const Finding& finding = review.findings()[cluster.gravest];
    draw_mark({row.Min.x + em(0.8F), row.GetCenter().y}, finding.kind, finding.near_miss);
    if (pointed) hint(cluster_text(review, cluster));
    return cluster;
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
    const Stage* stage = session.stage();
    const Message* error = session.opening().error();
    const std::array<Location, 3> now = {stage != nullptr ? stage->current_line() : Location{},
                                         stage != nullptr ? stage->selected_line() : Location{},
                                         error != nullptr ? error->where : Location{}};
    for (std::size_t i = 0; i < now.size(); ++i) {
        // A job opens at its end, but its top is what tells the user which it is.
        const bool opening = i == 0 && followed_[0].line == 0 && stage != nullptr &&
                             stage->player.wanted() == stage->document()->timeline.end();
        if (now[i] != followed_[i] && !opening &&
            session.opening().listing_of(now[i].file) != nullptr)
            bring_into_view(now[i]);
    }
    followed_ = now;
}

void ProgramPanel::draw_head(Desk& desk, const Listing& listing) {
    const std::vector<Listing>& all = desk.session.opening().listings;
    const std::string name = name_of_file(listing.name());
    if (all.size() == 1) {
        ImGui::AlignTextToFramePadding();
        text(name, ink::text, Face::strong);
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
    if (std::exchange(desk.asks_for_line, false)) ImGui::SetKeyboardFocusHere();
    if (!ImGui::InputTextWithHint(
            "##line", "Go to line", &typed_line_,
            ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_CharsDecimal))
        return;
    const std::optional<double> number = parse_number(std::exchange(typed_line_, ""));
    if (!number || listing.lines() == 0) return;
    const Location line{listing.name(), static_cast<std::uint32_t>(
                                            std::clamp<double>(*number, 1, listing.lines()))};
    bring_into_view(line);
    if (Stage* stage = desk.session.stage()) stage->go_to(line);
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
    const float gutter = size_of(std::to_string(listing.lines()), Face::code).x + em(1.5F);
    ImGui::PushClipRect(area.Min, area.Max, true);
    for (auto line = static_cast<std::uint32_t>(above_) + 1;
         line <= listing.lines() && line < above_ + rows_ + 1; ++line) {
        const float top = std::round(area.Min.y + height * static_cast<float>(line - 1 - above_));
        const Area row(area.Min.x, top, area.Max.x, top + height);
        const Location here{listing.name(), line};
        const bool pointed = hovered && row.Contains(io.MousePos);
        if (pointed) mark_row(row, ink::hover, 0);
        if (here == followed_[0]) mark_row(row, ink::accent_wash, ink::accent);
        if (here == followed_[1]) mark_row(row, ink::mark_wash, ink::mark);
        if (here == followed_[2]) mark_row(row, ink::error_wash, ink::error);
        const ImVec2 start(row.Min.x + gutter, row.GetCenter().y);
        write(start, {1, 0.5F}, std::to_string(line), IM_COL32(156, 163, 175, 255), Face::code);
        ImGui::PushClipRect({start.x + em(0.5F), row.Min.y}, row.Max, true);
        write_code(start + ImVec2(em(0.8F) - shift_, 0), listing.line(line));
        ImGui::PopClipRect();
        const viewer::Cluster found = mark_margin(session.stage(), here, row, pointed);
        if (!pointed || !clicked || session.stage() == nullptr) continue;
        found.count > 0 && io.MousePos.x < start.x ? session.stage()->show_finding(found.gravest)
                                                   : session.stage()->go_to(here);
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

void ProgramPanel::draw_messages(const viewer::Opening& opening, const Area& area) {
    ImGui::GetWindowDrawList()->AddLine(area.Min, area.GetTR(), ink::rule);
    ImGui::SetCursorScreenPos(area.Min + ImVec2(em(0.8F), em(0.6F)));
    ImGui::BeginChild("messages", area.GetSize() - ImVec2(em(0.9F), em(0.7F)));
    for (const Message& message : opening.messages) {
        wrapped(text_of(message), area.GetWidth() - em(2), ink_of_severity(message.severity));
        if (message.where.line == 0 || !ImGui::IsItemHovered()) continue;
        ImGui::SetMouseCursor(ImGuiMouseCursor_Hand);
        if (ImGui::IsItemClicked()) bring_into_view(message.where);
    }
    ImGui::EndChild();
}

void ProgramPanel::draw(Desk& desk, const Area& area) {
    follow(desk.session);
    const viewer::Opening& opening = desk.session.opening();
    const Listing* found = opening.listing_of(file_);
    const Listing& listing = found != nullptr ? *found : opening.listings.front();
    file_ = listing.name();
    panel("program", area, {em(0.8F), em(0.45F)}, [&] {
        draw_head(desk, listing);
        const float top = area.Min.y + em(2.7F);
        const float bottom =
            area.Max.y -
            std::min(height_of(opening.messages, area.GetWidth() - em(2)), area.GetHeight() / 3);
        const float right = area.Max.x - em(0.9F);
        draw_lines(desk.session, listing, {area.Min.x, top, right, bottom});
        draw_scroll_bar(listing, {right, top, area.Max.x, bottom - em(0.2F)});
        if (!opening.messages.empty()) draw_messages(opening, {{area.Min.x, bottom}, area.Max});
    });
}

}  // namespace millfield::window
