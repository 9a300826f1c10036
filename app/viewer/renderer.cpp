#include "app/viewer/renderer.hpp"

#include "app/charts/drawing.hpp"
#include "core/support/stopwatch.hpp"
#include "simulation/engagement_overlay.hpp"

namespace millfield::viewer {
namespace {

using namespace std::chrono_literals;

/// The time to aim at for a coarse picture. It leaves room for the window's own drawing within a
/// thirtieth of a second.
constexpr double coarse_frame_s = 0.022;
/// With fewer pixels the part could no longer be recognised.
constexpr double min_coarse_pixels = 24'000;
/// Refining starts after this long without a request. A drag pauses for less, and refining in its
/// pauses would flicker.
constexpr auto idle_delay = 90ms;

double area_of(Size size) {
    return static_cast<double>(size.width) * size.height;
}

}  // namespace

Image<Pixel> with_overlays(const Picture& picture, const RenderRequest& request,
                           Progress& progress) {
    Image<Pixel> pixels = with_path(picture, request.lines, progress);
    if (request.details)
        paint_engagement(*request.details, picture.camera(), tint::engaged, pixels);
    return pixels;
}

Renderer::Renderer(WakeCallback wake)
    : wake_(std::move(wake)), thread_([this](const std::stop_token& stop) { thread_main(stop); }) {}

Renderer::~Renderer() {
    thread_.request_stop();
    const std::scoped_lock lock(mutex_);
    ++requests_made_;
    if (refining_) refining_->cancel();
}

void Renderer::show(const RenderRequest& request) {
    const std::scoped_lock lock(mutex_);
    if (latest_ && latest_->is_same_as(request)) return;
    if (refining_ && (cancel_on_new_scene_ || (latest_ && latest_->camera != request.camera)))
        refining_->cancel();
    latest_ = request;
    ++requests_made_;
    posted_.notify_one();
}

std::shared_ptr<const RenderedImage> Renderer::image() {
    const std::scoped_lock lock(mutex_);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return image_;
}

bool Renderer::has_reached(Quality quality) const {
    const std::scoped_lock lock(mutex_);
    return requests_made_ == 0 ||
           (image_ && image_->request_number == requests_made_ && image_->quality >= quality);
}

void Renderer::thread_main(const std::stop_token& stop) {
    while (true) {
        std::unique_lock lock(mutex_);
        posted_.wait(lock, stop, [&] { return requests_taken_ != requests_made_; });
        if (stop.stop_requested() || !latest_) return;
        const RenderRequest request = *latest_;
        requests_taken_ = requests_made_;
        lock.unlock();
        try {
            draw(request, stop);
        } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): a newer request waits.
        } catch (...) {
            picture_.reset();
            lock.lock();
            failure_ = std::current_exception();
            wake_();
        }
    }
}

void Renderer::draw(const RenderRequest& request, const std::stop_token& stop) {
    if (std::exchange(camera_, request.camera) != request.camera) {
        camera_moved_at_ = std::chrono::steady_clock::now();
        picture_.reset();
    }
    if (picture_) picture_->show(request.scene);
    const double stale =
        picture_ ? static_cast<double>(picture_->stale_pixels()) : area_of(request.camera.size());
    // The coarse picture is skipped if the exact one is as quick, or if a job plays before a still
    // camera, where changing between the two would flicker.
    const bool is_quick = stale <= (picture_ ? 2 : 1) * pixel_budget_;
    const bool is_steady_playback =
        request.playing && std::chrono::steady_clock::now() - camera_moved_at_ > idle_delay;
    if (!is_quick && !is_steady_playback) {
        draw_coarse(request);
        if (!wait_until_idle(request, stop)) return;
    }
    if (!picture_) picture_.emplace(request.scene, request.camera);
    const std::shared_ptr<Progress> exact =
        is_quick ? std::make_shared<Progress>() : begin_refining(!is_steady_playback);
    picture_->draw(*exact);
    publish(*picture_, request, Quality::exact, *exact);
    if (!wait_until_idle(request, stop)) return;
    const std::shared_ptr<Progress> smooth = begin_refining(true);
    picture_->antialias(*smooth);
    publish(*picture_, request, Quality::smooth, *smooth);
}

void Renderer::draw_coarse(const RenderRequest& request) {
    Stopwatch watch;
    const double scale = std::sqrt(area_of(request.camera.size()) / pixel_budget_);
    Picture picture(request.scene, request.camera.coarsened(std::max(scale, 1.0)));
    Progress progress;
    picture.draw(progress);
    publish(picture, request, Quality::coarse, progress);
    // The root applies half of the correction, so that one slow frame does not make the next
    // visibly coarser.
    pixel_budget_ =
        std::max(pixel_budget_ * std::sqrt(coarse_frame_s / watch.lap()), min_coarse_pixels);
}

bool Renderer::wait_until_idle(const RenderRequest& request, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    const auto pause = request.playing ? 4 * idle_delay : idle_delay;
    return !posted_.wait_for(lock, stop, pause, [&] {
        return requests_taken_ != requests_made_;
    }) && !stop.stop_requested();
}

std::shared_ptr<Progress> Renderer::begin_refining(bool cancel_on_new_scene) {
    const std::scoped_lock lock(mutex_);
    refining_ = std::make_shared<Progress>();
    cancel_on_new_scene_ = cancel_on_new_scene;
    if (cancel_on_new_scene && requests_taken_ != requests_made_) refining_->cancel();
    return refining_;
}

void Renderer::publish(const Picture& picture, const RenderRequest& request, Quality quality,
                       Progress& progress) {
    auto image = std::make_shared<RenderedImage>(
        RenderedImage{with_overlays(picture, request, progress), request.camera,
                      picture.camera().mm_per_pixel() / request.camera.mm_per_pixel(),
                      picture.heights(), quality, requests_taken_});
    const std::scoped_lock lock(mutex_);
    image_ = std::move(image);
    wake_();
}

}  // namespace millfield::viewer
