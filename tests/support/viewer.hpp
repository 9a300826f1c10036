#pragma once

// A test fixture that drives the viewer without a window.

#include <chrono>
#include <thread>

#include "app/viewer/session.hpp"
#include "tests/support/folder.hpp"

namespace millfield::test {

/// A Session with a small picture, in a scratch folder of its own.
class InViewer : public InFolder {
protected:
    InViewer() { session.resize({120, 90}); }

    /// Waits until all background work is done. The player's clock stands still meanwhile.
    void settle(viewer::Quality quality = viewer::Quality::coarse) {
        do {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
            session.update(0);
        } while (!session.is_settled(quality));
    }

    /// Opens a job, seen from above.
    viewer::JobView& open(const std::string& file = "job.toml") {
        session.open({file}, {.view = view_named("top").value_or(View{})});
        settle();
        return *session.job_view();
    }

    /// Where the point (x, y, 0) is in the picture.
    ImagePoint pixel_of_xy(double x, double y) {
        return session.job_view()->camera().project({x, y, 0}).head<2>();
    }

    /// Clicks on that point, and returns what was picked.
    Pick pick(double x, double y) {
        session.job_view()->click(pixel_of_xy(x, y));
        return session.job_view()->picked().value_or(Pick{});
    }

    /// Lets the session notice changed files, which takes two polls, and reload.
    void poll_files() {
        for (int i = 0; i < 2; ++i) session.update(viewer::Session::watch_period_s);
        settle();
    }

    viewer::Session session{[] {}};
};

}  // namespace millfield::test
