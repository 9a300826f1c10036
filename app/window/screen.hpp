#pragma once

#include "app/window/findings_panel.hpp"
#include "app/window/program_panel.hpp"
#include "app/window/start_screen.hpp"
#include "app/window/viewport.hpp"

namespace millfield::window {

/// Lays out the whole window.
class Screen {
public:
    explicit Screen(const Options& options);

    /// Lets `seconds` pass. Returns whether the window is out of date.
    bool update(double seconds);
    /// Within a frame of Dear ImGui.
    void draw(const Events& events);

    /// Whether something is shown that changes with time alone, such as a progress bar.
    [[nodiscard]] bool is_animating();
    /// Whether a card has just changed its size, and is not yet in its place.
    [[nodiscard]] static bool is_unsettled();
    [[nodiscard]] std::string title();
    [[nodiscard]] const PanelContext& context() const { return context_; }

private:
    void draw_work(Area area);
    /// The map, the findings and the program, as far as they are shown. Returns their left edge.
    float draw_side(const Area& area);
    void draw_splitter(const Area& area);
    void draw_dialogs();

    PanelContext context_;
    StartScreen start_;
    Viewport viewport_;
    FindingsPanel findings_;
    ProgramPanel program_;
    float program_em_ = 23;
};

}  // namespace millfield::window
