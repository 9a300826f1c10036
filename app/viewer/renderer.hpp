#pragma once

#include "app/viewer/background_task.hpp"
#include "render/path_lines.hpp"
#include "simulation/station_details.hpp"

namespace millfield::viewer {

/// All that decides a picture.
struct RenderRequest {
    Scene scene;
    Camera camera;
    PathLines lines{};
    /// More scenes are coming, each with little changed.
    bool playing = false;
    /// Its patch is painted on the cutter.
    std::shared_ptr<const StationDetails> readout{};

    [[nodiscard]] bool is_same_as(const RenderRequest& other) const {
        return scene.is_same_as(other.scene) && camera == other.camera && lines == other.lines &&
               playing == other.playing && readout == other.readout;
    }
};

/// The picture with the take's path and patch laid over it.
[[nodiscard]] Image<Pixel> with_overlays(const Picture& picture, const RenderRequest& request,
                                         Progress& progress);

enum class Quality : std::uint8_t { coarse, exact, smooth };

/// A picture for the screen.
struct RenderedImage {
    Image<Pixel> pixels;
    /// The camera that was asked for. Each pixel spans `scale` of its pixels, about the same
    /// middle.
    Camera camera;
    double scale = 1;
    Span heights;
    Quality quality = Quality::coarse;
    /// Counts the takes.
    std::uint64_t request = 0;
};

/// Draws the latest take on a thread of its own: coarse while the takes keep coming, then exact,
/// then antialiased, and then it sleeps.
class Renderer {
public:
    explicit Renderer(WakeCallback wake);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    /// Does nothing if the take is the same as the last.
    void show(const RenderRequest& request);
    /// Null until there is one. Rethrows, once, what has kept a picture from being drawn.
    [[nodiscard]] std::shared_ptr<const RenderedImage> image();
    /// Whether `still` shows the last take at this quality or better.
    [[nodiscard]] bool has_reached(Quality quality) const;

private:
    void thread_main(const std::stop_token& stop);
    void draw(const RenderRequest& request, const std::stop_token& stop);
    void draw_coarse(const RenderRequest& request);
    [[nodiscard]] bool is_left_alone(const RenderRequest& request, const std::stop_token& stop);
    [[nodiscard]] std::shared_ptr<Progress> begin_refining(bool gives_way_to_scenes);
    void publish(const Picture& picture, const RenderRequest& request, Quality quality,
                 Progress& progress);

    WakeCallback wake_;

    // Shared between the threads.
    mutable std::mutex mutex_;
    std::condition_variable_any posted_;
    std::optional<RenderRequest> latest_;
    std::uint64_t requests_made_ = 0;
    std::shared_ptr<Progress> refining_;
    bool gives_way_to_scenes_ = false;
    std::shared_ptr<const RenderedImage> image_;
    std::exception_ptr failure_;

    // The thread's own.
    std::uint64_t requests_taken_ = 0;
    std::optional<Picture> picture_;
    /// The last camera, and since when it has stood still.
    std::optional<Camera> camera_;
    std::chrono::steady_clock::time_point moved_;
    /// How many pixels can be drawn in the time of one frame.
    double affordable_pixels_ = 50'000;

    std::jthread thread_;
};

}  // namespace millfield::viewer
