#pragma once

#include "app/window/panels.hpp"

namespace millfield::window {

/// The picture of the part, what the mouse does in it, and the cards that float over it.
class Viewport {
public:
    void draw(PanelContext& context, const Area& area);

private:
    void follow_mouse(JobView& job_view, const Area& area);
    void draw_image(const std::shared_ptr<const viewer::RenderedImage>& image, const Area& area);
    void draw_progress(viewer::Session& session, ImVec2 place);
    void draw_notice(viewer::Session& session, ImVec2 place);

    Texture texture_;
    bool dragged_ = false;
    /// In Dear ImGui's time: when the work began, and when the notice with this text came.
    std::optional<double> busy_since_;
    std::optional<std::pair<std::string, double>> noticed_;
};

}  // namespace millfield::window
