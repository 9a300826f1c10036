#pragma once

#include "app/window/panels.hpp"

namespace millfield::window {

/// What verifying the job has found, the lengths that its tools need, and what it is held to.
class FindingsPanel {
public:
    void draw(PanelContext& context, JobView& job_view, const Area& area);

private:
    enum class Tab : std::uint8_t { findings, tools, checks };

    void draw_header(PanelContext& context, JobView& job_view);
    void draw_list(JobView& job_view, const viewer::VerifyResults& results);
    void draw_checks(PanelContext& context, const viewer::Verifier& verifier);

    Tab tab_ = Tab::findings;
    /// The finding that the list has last scrolled to.
    std::optional<std::size_t> followed_;
    /// What is being typed, which applies only once it is whole.
    std::optional<double> tolerance_;
    std::optional<double> clearance_;
};

}  // namespace millfield::window
