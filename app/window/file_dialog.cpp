#include "app/window/file_dialog.hpp"

#include <fmt/core.h>

#include <utility>

#include "app/window/widgets.hpp"
#include "core/support/text.hpp"
// It needs Dear ImGui's own header first.
#include <imgui_stdlib.h>

namespace millfield::window {
namespace {

namespace fs = std::filesystem;

constexpr float dialog_em = 36;

std::string bytes_text(std::uintmax_t bytes) {
    const auto size = static_cast<double>(bytes);
    return size < 1e6 ? fmt::format("{:.0f} kB", std::ceil(size / 1e3))
                      : fmt::format("{:.1f} MB", size / 1e6);
}

}  // namespace

void FileDialog::ask(Request request) {
    extension_ = fs::path(request.name).extension();
    name_ = request.name;
    enter(request.folder);
    request_ = std::move(request);
}

void FileDialog::enter(const fs::path& folder) {
    folder_ = viewer::FolderContents(folder, extension_);
    error_ = folder_.fault;
    replacing_.clear();
    wants_keyboard_ = true;
    ++name_box_id_;
}

void FileDialog::accept() {
    wants_keyboard_ = true;
    if (!request_ || name_.empty()) return;
    std::error_code unknown;
    fs::path file = folder_.resolve(name_);
    if (fs::is_directory(file, unknown)) {
        name_ = request_->name;
        return enter(file);
    }
    const bool saving = !extension_.empty();
    if (saving && upper(file.extension().string()) != upper(extension_)) file += extension_;
    if (!saving && !fs::exists(file, unknown)) {
        error_ = "There is no such file.";
    } else if (saving && fs::exists(file, unknown) && std::exchange(replacing_, file) != file) {
        error_ = fmt::format("{} is there already.", file.filename().string());
    } else {
        const auto chosen = std::move(request_->chosen);
        close();
        chosen(file);
    }
}

void FileDialog::draw_path_bar() {
    if (button("↑ Up")) enter(folder_.path.parent_path());
    ImGui::SameLine();
    if (button("Home")) enter(folder_.resolve("~"));
    ImGui::SameLine();
    std::string place = folder_.path;
    while (text_size(place).x > em(dialog_em - 8) && place.find('/', 4) != std::string::npos)
        place = "…" + place.substr(place.find('/', 4));
    text(place, palette::faint);
}

void FileDialog::draw_entries() {
    std::optional<viewer::FolderEntry> clicked;
    ImGui::BeginChild(
        "entries", {em(dialog_em), std::min(em(19), ImGui::GetIO().DisplaySize.y - em(17))}, true);
    ImGuiListClipper clipper;
    clipper.Begin(static_cast<int>(folder_.entries.size()));
    while (clipper.Step()) {
        for (int i = clipper.DisplayStart; i < clipper.DisplayEnd; ++i) {
            const viewer::FolderEntry& entry = folder_.entries[i];
            const ImVec2 left = ImGui::GetCursorScreenPos();
            const ImVec2 right = left + ImVec2(ImGui::GetContentRegionAvail().x, 0);
            ImGui::PushID(i);
            if (ImGui::Selectable(
                    "", entry.name == name_,
                    ImGuiSelectableFlags_AllowDoubleClick | ImGuiSelectableFlags_DontClosePopups))
                clicked = entry;
            ImGui::PopID();
            draw_text(left, {0, 0}, entry.name + (entry.is_folder ? "/" : ""),
                      entry.is_folder ? palette::accent : palette::text);
            if (!entry.is_folder) draw_text(right, {1, 0}, bytes_text(entry.bytes), palette::faint);
        }
    }
    ImGui::EndChild();
    if (!clicked) return;
    const bool twice = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    if (clicked->is_folder) return twice ? enter(folder_.path / clicked->name) : void();
    name_ = clicked->name;
    ++name_box_id_;
    if (twice) accept();
}

void FileDialog::draw_name_and_buttons(bool has_tolerance) {
    if (std::exchange(wants_keyboard_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(em(dialog_em));
    ImGui::PushID(name_box_id_);
    if (ImGui::InputTextWithHint("##name", "A file's name, or a whole path", &name_)) {
        error_.clear();
        replacing_.clear();
    }
    ImGui::PopID();
    if (has_tolerance) {
        ImGui::SetNextItemWidth(em(6));
        ImGui::InputDouble("mm tolerance", &tolerance_, 0, 0, "%g");
    }
    if (primary_button(!replacing_.empty() ? "Replace" : extension_.empty() ? "Open" : "Save"))
        accept();
    ImGui::SameLine();
    if (button("Cancel")) close();
    ImGui::SameLine();
    show_wrapped_text(error_, em(dialog_em - 12), palette::error);
}

void FileDialog::draw() {
    dialog("files", is_open(), [&] {
        if (!request_) return;
        const bool has_tolerance = request_->has_tolerance;
        text(request_->title, palette::text, FontStyle::strong);
        draw_path_bar();
        draw_entries();
        draw_name_and_buttons(has_tolerance);
    });
}

}  // namespace millfield::window
