#pragma once

// What the window shows while no job is open.

#include <deque>
#include <filesystem>
#include <optional>
#include <utility>

#include "app/viewer/gallery.hpp"
#include "app/window/panels.hpp"

namespace millfield::window {

/// Offers to open a file, and shows the examples as pictures to click on.
class StartScreen {
public:
    explicit StartScreen(std::filesystem::path examples_folder)
        : examples_folder_(std::move(examples_folder)) {}

    /// Returns whether the picture of another example is ready.
    bool update() { return gallery_ && gallery_->update(); }
    void draw(PanelContext& context, const Area& area);

private:
    std::filesystem::path examples_folder_;
    /// Made on the first draw, since the size of its pictures depends on the font.
    std::optional<viewer::Gallery> gallery_;
    std::deque<Texture> textures_;
};

}  // namespace millfield::window
