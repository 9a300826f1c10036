// The viewer's rate of pictures while it orbits and plays, and its delay after a jump in time.

#include <fmt/core.h>

#include "app/viewer/session.hpp"
#include "benchmarks/benchmarks.hpp"
#include "core/support/stopwatch.hpp"

namespace millfield::bench {
namespace {

using namespace std::chrono_literals;
using viewer::Quality;

/// The size of the picture in the viewer's window as it opens.
constexpr Size viewport{992, 740};

/// Multiples of this fraction, modulo 1, spread evenly and jump far each time.
constexpr double golden_fraction = 0.618034;

struct PictureRate {
    double per_s;
    /// The mean number of pixels that one ray covers, across and down.
    double scale;
};

/// Drives the viewer's state as the window's event loop would, but without a window.
class ViewerDriver {
public:
    explicit ViewerDriver(const std::filesystem::path& job) {
        session_.resize(viewport);
        session_.open({job});
        wait_for([&] { return session_.is_settled(); });
        if (const viewer::Message* error = session_.loaded().error())
            throw InputError(error->where, error->message);
    }

    [[nodiscard]] viewer::JobView& job_view() { return *session_.job_view(); }

    /// Calls `act` 120 times a second, and counts the pictures that come.
    PictureRate rate_over(double duration_s, const std::function<void()>& act) {
        int pictures = 0;
        double scales = 0;
        Stopwatch watch;
        double elapsed = 0;
        for (auto last = session_.image(); elapsed < duration_s; std::this_thread::sleep_for(8ms)) {
            act();
            const double seconds = watch.lap();
            elapsed += seconds;
            session_.update(seconds);
            if (std::exchange(last, session_.image()) == session_.image()) continue;
            ++pictures;
            scales += last->scale;
        }
        return {pictures / elapsed, scales / std::max(pictures, 1)};
    }

    /// Jumps to `count` moments of the job. Returns the longest wait in seconds for a first
    /// picture, and that for an exact one.
    std::array<double, 2> slowest_scrub_s(int count) {
        const Timeline& timeline = job_view().document()->timeline;
        std::array<double, 2> worst{};
        for (int i = 1; i <= count; ++i) {
            Stopwatch watch;
            job_view().player.seek(
                timeline.at(std::fmod(golden_fraction * i, 1) * timeline.duration_s()));
            wait_for([&] { return session_.is_settled(Quality::coarse); });
            const double first = watch.lap();
            wait_for([&] { return session_.is_settled(Quality::exact); });
            worst = {std::max(worst[0], first), std::max(worst[1], first + watch.lap())};
        }
        return worst;
    }

private:
    void wait_for(const std::function<bool()>& holds) {
        do {
            std::this_thread::sleep_for(2ms);
            session_.update(0);
        } while (!holds());
    }

    viewer::Session session_{[] {}};
};

}  // namespace

void measure_viewer(Harness& harness) {
    const double duration_s = harness.unless_quick(3.0, 0.2);
    const int scrubs = harness.unless_quick(40, 2);
    ViewerDriver driver(harness.job(mask));
    viewer::JobView& job_view = driver.job_view();
    job_view.set_pivot_at({viewport.width / 2.0, viewport.height / 2.0});
    const PictureRate orbit = driver.rate_over(duration_s, [&] { job_view.orbit(0.7, 0); });
    const auto [first_s, exact_s] = driver.slowest_scrub_s(scrubs);
    job_view.player.set_speed(10);
    job_view.player.toggle();
    const PictureRate play = driver.rate_over(duration_s, [] {});
    harness.add(
        "viewer", "The viewer",
        {fmt::format("The viewer's state is driven on the mask with a picture of {} × {} and no "
                     "window, by 120 events a second. The scrubs are the slowest of {}.",
                     viewport.width, viewport.height, scrubs),
         {"Measure", "Result"},
         {{"Orbit: pictures a second", orbit.per_s},
          {"Orbit: pixels to a ray, each way", orbit.scale},
          {"Playing at 10 times the feed: pictures a second", play.per_s},
          {"Playing: pixels to a ray, each way", play.scale},
          {"Scrub: time to a picture (s)", first_s},
          {"Scrub: time to an exact picture (s)", exact_s}}});
}

}  // namespace millfield::bench
