#pragma once

// The side panel that lists the program's text, with its errors and warnings below.

#include "app/window/panels.hpp"

namespace millfield::window {

/// Draws only the lines in view. It keeps its own scroll position in lines, since Dear ImGui's is a
/// float, which cannot tell the lines of a million-line program apart.
class ProgramPanel {
public:
    void draw(PanelContext& context, const Area& area);

private:
    /// The lines that stand out. Each is line 0 if there is none.
    struct Highlights {
        Location current;
        Location selected;
        Location error;
    };

    /// Scrolls to whichever highlighted line has changed since the last frame.
    void follow_highlights(viewer::Session& session);
    void bring_into_view(const Location& line);
    void draw_header(PanelContext& context, const viewer::Listing& listing);
    void scroll_by_wheel();
    /// Draws one line, with its number in a margin that is `gutter` wide.
    void draw_line(const viewer::Listing& listing, const Location& line, const Area& row,
                   float gutter) const;
    /// Draws the lines in view. A click goes to a line's moves, or in the margin to its finding.
    void draw_lines(JobView* job_view, const viewer::Listing& listing, const Area& area);
    void draw_scroll_bar(const viewer::Listing& listing, const Area& area);
    void draw_messages(PanelContext& context, const Area& area);

    std::string job_file_;
    std::string listed_file_;
    /// The number of lines above the first in view.
    double scroll_lines_ = 0;
    double visible_lines_ = 30;
    float scroll_x_ = 0;
    Highlights highlights_;
    std::string typed_line_;
};

}  // namespace millfield::window
