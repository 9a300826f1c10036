#pragma once

#include <optional>

#include "app/viewer/folder_contents.hpp"
#include "app/window/window.hpp"

namespace millfield::window {

class FileDialog {
public:
    struct Request {
        std::string title;
        std::filesystem::path folder;
        /// What to save as, which also fixes the extension. Empty to open a file.
        std::string name{};
        bool has_tolerance = false;
        std::function<void(const std::filesystem::path&)> chosen;
    };

    void ask(Request request);
    void close() { request_.reset(); }
    /// What Enter does.
    void accept();
    void draw();

    [[nodiscard]] bool is_open() const { return request_.has_value(); }
    /// Of a mesh, in millimetres.
    [[nodiscard]] double tolerance() const { return tolerance_; }

private:
    void enter(const std::filesystem::path& folder);
    void draw_path_bar();
    void draw_entries();
    void draw_name_and_buttons(bool has_tolerance);

    std::optional<Request> request_;
    std::string extension_;
    viewer::FolderContents folder_{{}, ".none"};
    std::string name_;
    std::string error_;
    /// The file that the user has been told is there already.
    std::filesystem::path replacing_;
    double tolerance_ = 0.01;
    bool wants_keyboard_ = false;
    /// Counts the times that `name_` was set from outside its box, which would keep its own copy.
    int name_box_id_ = 0;
};

}  // namespace millfield::window
