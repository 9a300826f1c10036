#pragma once

// The dialog for choosing a file to open or save. Dear ImGui has none of its own.

#include <functional>
#include <optional>

#include "app/viewer/folder_contents.hpp"
#include "simulation/exports.hpp"

namespace millfield::window {

/// A modal file chooser. It asks before it lets a file be replaced.
class FileDialog {
public:
    struct Request {
        std::string title;
        std::filesystem::path folder;
        /// The name to offer for saving, which also fixes the extension. Empty to open a file.
        std::string name{};
        /// Whether to ask for a mesh's tolerance too.
        bool has_tolerance = false;
        std::function<void(const std::filesystem::path&)> on_chosen;
    };

    void ask(Request request);
    void close() { request_.reset(); }
    /// Chooses the typed file, or enters it if it is a folder. Enter does this.
    void accept();
    void draw();

    [[nodiscard]] bool is_open() const { return request_.has_value(); }
    /// The tolerance for a mesh, in millimetres.
    [[nodiscard]] double tolerance() const { return tolerance_; }

private:
    void enter_folder(const std::filesystem::path& folder);
    void draw_path_bar();
    void draw_entries();
    void draw_name_and_buttons(bool has_tolerance);

    std::optional<Request> request_;
    std::string extension_;
    viewer::FolderContents folder_{{}, ".none"};
    std::string name_;
    std::string error_;
    /// The existing file that the user has been warned of. Accepting it again replaces it.
    std::filesystem::path replacing_;
    double tolerance_ = default_mesh_tolerance;
    bool wants_keyboard_ = false;
    /// Dear ImGui keeps its own copy of the text in a box, so the box gets a new id whenever
    /// `name_` is set from outside it.
    int name_box_id_ = 0;
};

}  // namespace millfield::window
