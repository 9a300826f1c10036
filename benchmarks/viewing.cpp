#include <fmt/core.h>

#include "app/viewer/session.hpp"
#include "benchmarks/benchmarks.hpp"
#include "nc/reader.hpp"

namespace millfield::bench {
namespace {

using namespace std::chrono_literals;
using viewer::Quality;

/// The picture in a window of the first size.
constexpr Size viewport{992, 740};
constexpr double trial_s = 3;

double best_frame_s(const Scene& scene, const Camera& camera, Method method) {
    double best = 1e9;
    for (int round = 0; round < 5; ++round) {
        Stopwatch watch;
        Progress progress;
        Picture(scene, camera, method).draw(progress);
        best = std::min(best, watch.lap());
    }
    return best;
}

/// Stands in for the window's loop.
class Driver {
public:
    explicit Driver(const std::filesystem::path& job) {
        session_.resize(viewport);
        session_.open({.job = job});
        wait_for([&] { return session_.is_settled(); });
        if (const viewer::Message* error = session_.opening().error())
            throw InputError(error->where, error->message);
    }

    [[nodiscard]] viewer::Stage& stage() { return *session_.stage(); }

    /// Calls `act` 120 times a second, and reports the pictures that come.
    void report_rate(const char* name, const std::function<void()>& act) {
        int pictures = 0;
        double scales = 0;
        Stopwatch watch;
        double elapsed = 0;
        for (auto last = session_.still(); elapsed < trial_s; std::this_thread::sleep_for(8ms)) {
            act();
            const double seconds = watch.lap();
            elapsed += seconds;
            session_.update(seconds);
            if (std::exchange(last, session_.still()) == session_.still()) continue;
            ++pictures;
            scales += last->scale;
        }
        fmt::print("{}: {:.1f} pictures a second, a ray for every {:.1f} pixels each way\n", name,
                   pictures / elapsed, scales / pictures);
    }

    void report_scrubs() {
        constexpr int count = 40;
        const Timeline& timeline = stage().document()->timeline;
        std::array<double, 2> worst{};
        for (int i = 1; i <= count; ++i) {
            Stopwatch watch;
            stage().player.seek(timeline.at(std::fmod(0.618034 * i, 1) * timeline.duration_s()));
            wait_for([&] { return session_.is_settled(Quality::coarse); });
            const double first = watch.lap();
            wait_for([&] { return session_.is_settled(Quality::exact); });
            worst = {std::max(worst[0], first), std::max(worst[1], first + watch.lap())};
        }
        fmt::print("Slowest of {} scrubs: {:.2f} s to a picture, {:.2f} s to an exact one\n", count,
                   worst[0], worst[1]);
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

void compare_renderers(const std::filesystem::path& job) {
    Warnings warnings;
    Progress progress;
    const Scene scene{mill(set_up(open_job(job), warnings, progress), progress)};
    fmt::print("| Picture | Zoom | Image order | Hybrid |\n| --- | --- | --- | --- |\n");
    for (const auto& [width, zoom] :
         {std::pair{100, 1}, {200, 1}, {400, 1}, {800, 1}, {1600, 1}, {800, 10}, {800, 1000}}) {
        Camera camera({}, {width, width * 3 / 4}, scene.part);
        camera.zoom(zoom, {width / 2.0, width / 4.0});
        fmt::print("| {} × {} | {} | {:.1f} ms | {:.1f} ms |\n", width, width * 3 / 4, zoom,
                   1000 * best_frame_s(scene, camera, Method::image_order),
                   1000 * best_frame_s(scene, camera, Method::hybrid));
    }
}

void drive_viewer(const std::filesystem::path& job) {
    Driver driver(job);
    viewer::Stage& stage = driver.stage();
    stage.grab({viewport.width / 2.0, viewport.height / 2.0});
    driver.report_rate("Orbit", [&] { stage.orbit(0.7, 0); });
    driver.report_scrubs();
    stage.player.set_speed(10);
    stage.player.toggle();
    driver.report_rate("Playing at 10 times the feed", [] {});
}

}  // namespace millfield::bench
