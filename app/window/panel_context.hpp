#pragma once

#include "app/viewer/session.hpp"
#include "app/window/file_dialog.hpp"
#include "app/window/setup_dialog.hpp"
#include "simulation/exports.hpp"

namespace millfield::window {

using viewer::JobView;

/// What the panels share, and what a button and its shortcut both do.
struct PanelContext {
    PanelContext() : session(Window::wake) {}

    void ask_to_open();
    /// These two ask first if that would lose edits.
    void open(const std::string& file);
    void quit();
    void edit_setup();
    /// Asks for a name, unless a job file is open and `anew` is false.
    void save_job(bool ask_for_name);
    void ask_to_export(Export kind);
    void ask_for_design();
    /// Puts the picked point, the measurement or the finding on the clipboard.
    void copy();

    [[nodiscard]] bool shows_findings();
    void toggle_findings() { findings = !shows_findings(); }
    [[nodiscard]] bool has_dialog() const {
        return files.is_open() || setup.is_open() || help || after_discarding;
    }

    viewer::Session session;
    FileDialog files;
    SetupDialog setup;
    /// Set while the user is asked whether to drop unsaved edits.
    std::function<void()> after_discarding;
    bool help = false;
    bool listing = true;
    /// Until the user decides, their panel opens when it has something to say.
    std::optional<bool> findings;
    /// The box for a line's number wants the keyboard.
    bool asks_for_line = false;
    /// Of the widgets.
    float zoom = 1;
    bool done = false;
};

}  // namespace millfield::window
