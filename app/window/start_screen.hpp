#pragma once

#include <deque>

#include "app/viewer/gallery.hpp"
#include "app/window/panels.hpp"

namespace millfield::window {

/// What is shown while nothing is open.
class StartScreen {
public:
    /// Returns whether a picture has come.
    bool update() { return gallery_ && gallery_->update(); }
    void draw(PanelContext& context, const Area& area);

private:
    std::optional<viewer::Gallery> gallery_;
    std::deque<Texture> textures_;
};

}  // namespace millfield::window
