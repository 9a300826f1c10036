#include "app/window/file_dialog.hpp"

#include <fmt/core.h>

#include <utility>

#include "app/window/widgets.hpp"
#include "core/support/text.hpp"

namespace millfield::window {
namespace {

namespace fs = std::filesystem;

constexpr float file_dialog_em = 36;

std::string bytes_text(std::uintmax_t bytes) {
    constexpr double kilo = 1000;
    const double size_kb = static_cast<double>(bytes) / kilo;
    return size_kb < kilo ? fmt::format("{:.0f} kB", std::ceil(size_kb))
                          : fmt::format("{:.1f} MB", size_kb / kilo);
}

/// The path, with as many of its first folders replaced by an ellipsis as it takes to fit `width`.
std::string elided_path(const fs::path& folder, float width) {
    const std::string path = folder.string();
    std::string shown = path;
    for (std::size_t slash = path.find('/', 1);
         slash != std::string::npos && text_size(shown).x > width;
         slash = path.find('/', slash + 1))
        shown = "…" + path.substr(slash);
    return shown;
}

}  // namespace

void FileDialog::ask(Request request) {
    extension_ = fs::path(request.name).extension();
    name_ = request.name;
    enter_folder(request.folder);
    request_ = std::move(request);
}

void FileDialog::enter_folder(const fs::path& folder) {
    folder_ = viewer::FolderContents(folder, extension_);
    error_ = folder_.error;
    replacing_.clear();
    wants_keyboard_ = true;
    ++name_box_id_;
}

void FileDialog::accept() {
    wants_keyboard_ = true;
    if (!request_ || name_.empty()) return;
    std::error_code ignored;
    fs::path file = folder_.resolve(name_);
    if (fs::is_directory(file, ignored)) {
        name_ = request_->name;
        return enter_folder(file);
    }
    const bool saving = !extension_.empty();
    if (saving && upper(file.extension().string()) != upper(extension_)) file += extension_;
    if (!saving && !fs::exists(file, ignored)) {
        error_ = "There is no such file.";
    } else if (saving && fs::exists(file, ignored) && std::exchange(replacing_, file) != file) {
        error_ = fmt::format("{} is there already.", file.filename().string());
    } else {
        const auto on_chosen = std::move(request_->on_chosen);
        close();
        on_chosen(file);
    }
}

void FileDialog::draw_path_bar() {
    if (button("↑ Up")) enter_folder(folder_.path.parent_path());
    ImGui::SameLine();
    if (button("Home")) enter_folder(folder_.resolve("~"));
    ImGui::SameLine();
    show_text(elided_path(folder_.path, em(file_dialog_em - 8)), palette::faint);
}

void FileDialog::draw_entries() {
    std::optional<viewer::FolderEntry> clicked;
    ImGui::BeginChild("entries",
                      {em(file_dialog_em), std::min(em(19), ImGui::GetIO().DisplaySize.y - em(17))},
                      imgui_compat::child_with_border);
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
                    ImGuiSelectableFlags_AllowDoubleClick | imgui_compat::keep_popup_open))
                clicked = entry;
            ImGui::PopID();
            draw_text(left, {0, 0}, entry.name + (entry.is_folder ? "/" : ""),
                      entry.is_folder ? palette::accent : palette::text);
            if (!entry.is_folder) draw_text(right, {1, 0}, bytes_text(entry.bytes), palette::faint);
        }
    }
    ImGui::EndChild();
    if (!clicked) return;
    const bool double_clicked = ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left);
    if (clicked->is_folder) {
        if (double_clicked) enter_folder(folder_.path / clicked->name);
        return;
    }
    name_ = clicked->name;
    ++name_box_id_;
    if (double_clicked) accept();
}

void FileDialog::draw_name_and_buttons(bool has_tolerance) {
    if (std::exchange(wants_keyboard_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(em(file_dialog_em));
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
    show_wrapped_text(error_, em(file_dialog_em - 12), palette::error);
}

void FileDialog::draw() {
    dialog("files", is_open(), [&] {
        if (!request_) return;
        const bool has_tolerance = request_->has_tolerance;
        show_text(request_->title, palette::text, FontStyle::strong);
        draw_path_bar();
        draw_entries();
        draw_name_and_buttons(has_tolerance);
    });
}

}  // namespace millfield::window
