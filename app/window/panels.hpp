#pragma once

// The parts of the screen that keep nothing between frames.

#include "app/window/panel_context.hpp"
#include "app/window/widgets.hpp"

namespace millfield::window {

void draw_toolbar(PanelContext& context, const Area& area);
/// The time, the tool and the line.
[[nodiscard]] std::string moment_text(const viewer::Document& document, Moment moment);
/// Force and removal rate, into the window that holds the timeline.
void draw_plots(JobView& job_view, const Area& area);
/// The map and the figures of the moment that is shown.
void draw_engagement(const JobView& job_view, const Area& area);
/// The buttons of the player, the timeline, and where the tool is. The plots take what is left.
void draw_playback_bar(JobView& job_view, const Area& area);
/// The triad, the scale bar, the legend and the pins, into the window that holds the picture.
void draw_overlays(const JobView& job_view, const viewer::RenderedImage& image, const Area& area);
/// Its bottom middle lies at `place`.
void draw_profile(JobView& job_view, ImVec2 place, float width);

void press(const KeyPress& key, PanelContext& context);
void draw_help(PanelContext& context);

}  // namespace millfield::window
