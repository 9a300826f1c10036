#pragma once

// The main area of the window, which shows the part.

#include "app/window/panels.hpp"

namespace millfield::window {

/// Draws the latest picture with the overlays and cards on top, and turns the mouse into camera
/// moves and picks.
class Viewport {
public:
    void draw(PanelContext& context, const Area& area);

private:
    void handle_mouse(JobView& job_view, const Area& area);
    void draw_image(const std::shared_ptr<const viewer::RenderedImage>& image, const Area& area);
    void draw_progress(viewer::Session& session, ImVec2 position);
    /// Shows the result of the last action for a few seconds. An error stays until it is closed.
    void draw_notice(viewer::Session& session, ImVec2 position);

    Texture texture_;
    /// Whether the mouse has moved since its button went down, so that its release is no click.
    bool dragged_ = false;
    /// When the running work began, on Dear ImGui's clock.
    std::optional<double> busy_since_;
    /// The text of the notice on the screen, and when it appeared.
    std::optional<std::pair<std::string, double>> shown_notice_;
};

}  // namespace millfield::window
