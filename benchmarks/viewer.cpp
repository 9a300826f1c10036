#include <fmt/core.h>

#include "app/viewer/session.hpp"
#include "benchmarks/parts.hpp"
#include "core/support/stopwatch.hpp"

namespace millfield::bench {
namespace {

using namespace std::chrono_literals;
using viewer::Quality;

/// The picture in a window of the first size.
constexpr Size viewport{992, 740};

struct PictureRate {
    double per_s;
    /// The mean number of pixels to a ray, each way.
    double scale;
};

/// Stands in for the window's loop.
class Driver {
public:
    explicit Driver(const std::filesystem::path& job) {
        session_.resize(viewport);
        session_.open({job});
        wait_for([&] { return session_.is_settled(); });
        if (const viewer::Message* error = session_.loaded().error())
            throw InputError(error->where, error->message);
    }

    [[nodiscard]] viewer::JobView& job_view() { return *session_.job_view(); }

    /// Calls `act` 120 times a second, and counts the pictures that come.
    PictureRate rate_over(double trial_s, const std::function<void()>& act) {
        int pictures = 0;
        double scales = 0;
        Stopwatch watch;
        double elapsed = 0;
        for (auto last = session_.image(); elapsed < trial_s; std::this_thread::sleep_for(8ms)) {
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

    /// The seconds that a scrub takes to a picture, and to an exact one.
    std::array<double, 2> slowest_of(int count) {
        const Timeline& timeline = job_view().document()->timeline;
        std::array<double, 2> worst{};
        for (int i = 1; i <= count; ++i) {
            Stopwatch watch;
            job_view().player.seek(timeline.at(std::fmod(0.618034 * i, 1) * timeline.duration_s()));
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

void measure_viewer(Bench& bench) {
    const double trial_s = bench.unless_quick(3.0, 0.2);
    const int scrubs = bench.unless_quick(40, 2);
    Driver driver(bench.job(mask));
    viewer::JobView& job_view = driver.job_view();
    job_view.set_pivot_at({viewport.width / 2.0, viewport.height / 2.0});
    const PictureRate orbit = driver.rate_over(trial_s, [&] { job_view.orbit(0.7, 0); });
    const auto [first_s, exact_s] = driver.slowest_of(scrubs);
    job_view.player.set_speed(10);
    job_view.player.toggle();
    const PictureRate play = driver.rate_over(trial_s, [] {});
    bench.add(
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
