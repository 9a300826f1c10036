#include "app/viewer/renderer.hpp"

#include "app/viewer/engagement_overlay.hpp"
#include "core/support/stopwatch.hpp"

namespace millfield::viewer {
namespace {

using namespace std::chrono_literals;

/// For a coarse picture. It leaves room for the window's own drawing within a thirtieth of a
/// second.
constexpr double frame_s = 0.022;
/// Fewer pixels no longer show what is being turned.
constexpr double fewest_pixels = 24'000;
/// A drag pauses for less than this. Refining sooner would make it flicker.
constexpr auto stillness = 90ms;

double area_of(Size size) {
    return static_cast<double>(size.width) * size.height;
}

}  // namespace

Image<Pixel> with_overlays(const Picture& picture, const RenderRequest& request,
                           Progress& progress) {
    Image<Pixel> pixels = with_path(picture, request.lines, progress);
    if (request.readout) paint_engagement(*request.readout, picture.camera(), pixels);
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
    if (refining_ && (gives_way_to_scenes_ || (latest_ && latest_->camera != request.camera)))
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
           (image_ && image_->request == requests_made_ && image_->quality >= quality);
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
        } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): a newer take is waiting.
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
        moved_ = std::chrono::steady_clock::now();
        picture_.reset();
    }
    if (picture_) picture_->show(request.scene);
    const double stale =
        picture_ ? static_cast<double>(picture_->stale_pixels()) : area_of(request.camera.size());
    const bool is_quick = stale <= (picture_ ? 2 : 1) * affordable_pixels_;
    const bool is_film = request.playing && std::chrono::steady_clock::now() - moved_ > stillness;
    if (!is_quick && !is_film) {
        draw_coarse(request);
        if (!is_left_alone(request, stop)) return;
    }
    if (!picture_) picture_.emplace(request.scene, request.camera);
    const std::shared_ptr<Progress> exact =
        is_quick ? std::make_shared<Progress>() : begin_refining(!is_film);
    picture_->draw(*exact);
    publish(*picture_, request, Quality::exact, *exact);
    if (!is_left_alone(request, stop)) return;
    const std::shared_ptr<Progress> smooth = begin_refining(true);
    picture_->antialias(*smooth);
    publish(*picture_, request, Quality::smooth, *smooth);
}

void Renderer::draw_coarse(const RenderRequest& request) {
    Stopwatch watch;
    const double scale = std::sqrt(area_of(request.camera.size()) / affordable_pixels_);
    Picture picture(request.scene, request.camera.coarsened(std::max(scale, 1.0)));
    Progress progress;
    picture.draw(progress);
    publish(picture, request, Quality::coarse, progress);
    // Half of the correction, so that one slow frame does not make the next visibly coarser.
    affordable_pixels_ =
        std::max(affordable_pixels_ * std::sqrt(frame_s / watch.lap()), fewest_pixels);
}

bool Renderer::is_left_alone(const RenderRequest& request, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    const auto pause = request.playing ? 4 * stillness : stillness;
    return !posted_.wait_for(lock, stop, pause, [&] {
        return requests_taken_ != requests_made_;
    }) && !stop.stop_requested();
}

std::shared_ptr<Progress> Renderer::begin_refining(bool gives_way_to_scenes) {
    const std::scoped_lock lock(mutex_);
    refining_ = std::make_shared<Progress>();
    gives_way_to_scenes_ = gives_way_to_scenes;
    if (gives_way_to_scenes && requests_taken_ != requests_made_) refining_->cancel();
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
