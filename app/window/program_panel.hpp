#pragma once

#include "app/window/panels.hpp"

namespace millfield::window {

/// The program's text, and the messages about it. Only the lines in view are drawn, and it scrolls
/// by whole lines of its own count, as a float cannot hold the height of a million.
class ProgramPanel {
public:
    void draw(PanelContext& context, const Area& area);

private:
    /// Goes to whichever of the error, the selection and the tool has moved.
    void follow(viewer::Session& session);
    void bring_into_view(const Location& line);
    void draw_header(PanelContext& context, const Listing& listing);
    void draw_lines(viewer::Session& session, const Listing& listing, const Area& area);
    void draw_scroll_bar(const Listing& listing, const Area& area);
    void draw_messages(const viewer::LoadResult& loaded, const Area& area);

    std::string opened_;
    std::string file_;
    /// The number of lines above the first in view, and how many fit.
    double above_ = 0;
    double rows_ = 30;
    float shift_ = 0;
    std::array<Location, 3> followed_;
    std::string typed_line_;
};

}  // namespace millfield::window
