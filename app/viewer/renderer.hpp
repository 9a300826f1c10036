#pragma once

// Draws the picture of the part in the background, and refines it progressively.

#include <chrono>
#include <cstdint>
#include <optional>

#include "app/viewer/background_task.hpp"
#include "render/path_lines.hpp"
#include "simulation/station_details.hpp"

namespace millfield::viewer {

/// Everything that determines a picture.
struct RenderRequest {
    Scene scene;
    Camera camera;
    PathLines lines{};
    /// Whether more scenes are coming, each with little changed.
    bool playing = false;
    /// If set, the engaged surface is painted on the cutter.
    std::shared_ptr<const StationDetails> details{};

    [[nodiscard]] bool is_same_as(const RenderRequest& other) const {
        return scene.is_same_as(other.scene) && camera == other.camera && lines == other.lines &&
               playing == other.playing && details == other.details;
    }
};

/// The picture's pixels with the request's toolpath and engagement drawn over them.
[[nodiscard]] Image<Pixel> with_overlays(const Picture& picture, const RenderRequest& request,
                                         Progress& progress);

/// The stages of refinement: fewer rays than pixels, a ray for each pixel, and antialiased.
enum class Quality : std::uint8_t { coarse, exact, smooth };

/// A finished picture, and what is needed to place it on the screen.
struct RenderedImage {
    Image<Pixel> pixels;
    /// The camera of the request. A coarse image has the same centre, and each of its pixels spans
    /// `scale` of the camera's.
    Camera camera;
    double scale = 1;
    /// The range of Z that is in view, for the legend.
    Span heights;
    Quality quality = Quality::coarse;
    /// Which request it shows, counted from 1.
    std::uint64_t request_number = 0;
};

/// Draws the latest request on a thread of its own: coarse while requests keep coming, then exact,
/// then antialiased, and then it sleeps.
class Renderer {
public:
    explicit Renderer(WakeCallback wake);
    ~Renderer();
    Renderer(const Renderer&) = delete;
    Renderer& operator=(const Renderer&) = delete;

    /// Asks for a picture. Does nothing if the request is the same as the last.
    void show(const RenderRequest& request);
    /// The latest picture, or null before the first. If drawing has failed, it rethrows the
    /// exception once.
    [[nodiscard]] std::shared_ptr<const RenderedImage> image();
    /// Whether `image` shows the last request at this quality or better.
    [[nodiscard]] bool has_reached(Quality quality) const;

private:
    void thread_main(const std::stop_token& stop);
    void draw(const RenderRequest& request, const std::stop_token& stop);
    void draw_coarse(const RenderRequest& request);
    /// Waits a moment, and returns whether no newer request has come.
    [[nodiscard]] bool wait_until_idle(const RenderRequest& request, const std::stop_token& stop);
    /// Returns the Progress of a slow pass, which a camera move cancels, and a new scene too if
    /// asked.
    [[nodiscard]] std::shared_ptr<Progress> begin_refining(bool cancel_on_new_scene);
    void publish(const Picture& picture, const RenderRequest& request, Quality quality,
                 Progress& progress);

    WakeCallback wake_;

    // Both threads use these, under the mutex.
    mutable std::mutex mutex_;
    std::condition_variable_any posted_;
    std::optional<RenderRequest> latest_;
    std::uint64_t requests_made_ = 0;
    std::shared_ptr<Progress> refining_;
    bool cancel_on_new_scene_ = false;
    std::shared_ptr<const RenderedImage> image_;
    std::exception_ptr failure_;

    // Only the drawing thread uses these.
    std::uint64_t requests_taken_ = 0;
    /// Kept while the camera stays, so that only the pixels that a new scene changes are drawn
    /// again.
    std::optional<Picture> picture_;
    /// The last camera, and when it last moved.
    std::optional<Camera> camera_;
    std::chrono::steady_clock::time_point camera_moved_at_;
    /// How many pixels can be drawn in the time of one frame.
    double pixel_budget_ = 50'000;

    std::jthread thread_;
};

}  // namespace millfield::viewer
