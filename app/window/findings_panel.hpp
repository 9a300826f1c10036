#pragma once

#include "app/window/panels.hpp"

namespace millfield::window {

/// What verifying the job has found, the lengths that its tools need, and what it is held to.
class FindingsPanel {
public:
    void draw(Desk& desk, Stage& stage, const Area& area);

private:
    enum class Tab : std::uint8_t { findings, tools, checks };

    void draw_head(Desk& desk, Stage& stage);
    void draw_list(Stage& stage, const viewer::Review& review);
    void draw_checks(Desk& desk, const viewer::Inspector& inspector);

    Tab tab_ = Tab::findings;
    /// The finding that the list has last scrolled to.
    std::optional<std::size_t> followed_;
    /// What is being typed, which applies only once it is whole.
    std::optional<double> tolerance_;
    std::optional<double> clearance_;
};

}  // namespace millfield::window
