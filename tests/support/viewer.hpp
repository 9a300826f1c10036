#pragma once

#include "app/viewer/session.hpp"
#include "tests/support/folder.hpp"

namespace millfield::test {

/// A viewer with no window, in a folder of its own.
class InViewer : public InFolder {
protected:
    InViewer() { session.resize({120, 90}); }

    /// No time passes for the player meanwhile.
    void settle(viewer::Quality quality = viewer::Quality::coarse) {
        do {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            session.update(0);
        } while (!session.is_settled(quality));
    }

    viewer::JobView& open(const std::string& file = "job.toml") {
        session.open({.job = file, .view = "top"});
        settle();
        return *session.job_view();
    }

    ImagePoint spot_of(double x, double y) {
        return session.job_view()->camera().project({x, y, 0}).head<2>();
    }

    viewer::Pick pick(double x, double y) {
        session.job_view()->click(spot_of(x, y));
        return session.job_view()->picked().value_or(viewer::Pick{});
    }

    void poll_files() {
        for (int i = 0; i < 2; ++i) session.update(viewer::Session::watch_period_s);
        settle();
    }

    viewer::Session session{[] {}};
};

}  // namespace millfield::test
