#include "app/viewer/renderer.hpp"

#include "app/viewer/patch.hpp"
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

Image<Pixel> finished(const Picture& picture, const Take& take, Progress& progress) {
    Image<Pixel> pixels = with_path(picture, take.lines, progress);
    if (take.readout) paint_patch(*take.readout, picture.camera(), pixels);
    return pixels;
}

Renderer::Renderer(Wake wake)
    : wake_(std::move(wake)), thread_([this](const std::stop_token& stop) { serve(stop); }) {}

Renderer::~Renderer() {
    thread_.request_stop();
    const std::scoped_lock lock(mutex_);
    ++takes_;
    if (refining_) refining_->cancel();
}

void Renderer::show(const Take& take) {
    const std::scoped_lock lock(mutex_);
    if (latest_ && latest_->is_same_as(take)) return;
    if (refining_ && (gives_way_to_scenes_ || (latest_ && latest_->camera != take.camera)))
        refining_->cancel();
    latest_ = take;
    ++takes_;
    posted_.notify_one();
}

std::shared_ptr<const Still> Renderer::still() {
    const std::scoped_lock lock(mutex_);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    return still_;
}

bool Renderer::has_reached(Quality quality) const {
    const std::scoped_lock lock(mutex_);
    return takes_ == 0 || (still_ && still_->take == takes_ && still_->quality >= quality);
}

void Renderer::serve(const std::stop_token& stop) {
    while (true) {
        std::unique_lock lock(mutex_);
        posted_.wait(lock, stop, [&] { return taken_ != takes_; });
        if (stop.stop_requested() || !latest_) return;
        const Take take = *latest_;
        taken_ = takes_;
        lock.unlock();
        try {
            draw(take, stop);
        } catch (const Cancelled&) {  // NOLINT(bugprone-empty-catch): a newer take is waiting.
        } catch (...) {
            picture_.reset();
            lock.lock();
            failure_ = std::current_exception();
            wake_();
        }
    }
}

void Renderer::draw(const Take& take, const std::stop_token& stop) {
    if (std::exchange(camera_, take.camera) != take.camera) {
        moved_ = std::chrono::steady_clock::now();
        picture_.reset();
    }
    if (picture_) picture_->show(take.scene);
    const double stale =
        picture_ ? static_cast<double>(picture_->stale_pixels()) : area_of(take.camera.size());
    const bool is_quick = stale <= (picture_ ? 2 : 1) * affordable_pixels_;
    const bool is_film = take.playing && std::chrono::steady_clock::now() - moved_ > stillness;
    if (!is_quick && !is_film) {
        draw_coarse(take);
        if (!is_left_alone(take, stop)) return;
    }
    if (!picture_) picture_.emplace(take.scene, take.camera);
    const std::shared_ptr<Progress> exact =
        is_quick ? std::make_shared<Progress>() : begin_refining(!is_film);
    picture_->draw(*exact);
    publish(*picture_, take, Quality::exact, *exact);
    if (!is_left_alone(take, stop)) return;
    const std::shared_ptr<Progress> smooth = begin_refining(true);
    picture_->antialias(*smooth);
    publish(*picture_, take, Quality::smooth, *smooth);
}

void Renderer::draw_coarse(const Take& take) {
    Stopwatch watch;
    const double scale = std::sqrt(area_of(take.camera.size()) / affordable_pixels_);
    Picture picture(take.scene, take.camera.coarsened(std::max(scale, 1.0)));
    Progress progress;
    picture.draw(progress);
    publish(picture, take, Quality::coarse, progress);
    // Half of the correction, so that one slow frame does not make the next visibly coarser.
    affordable_pixels_ =
        std::max(affordable_pixels_ * std::sqrt(frame_s / watch.lap()), fewest_pixels);
}

bool Renderer::is_left_alone(const Take& take, const std::stop_token& stop) {
    std::unique_lock lock(mutex_);
    const auto pause = take.playing ? 4 * stillness : stillness;
    return !posted_.wait_for(lock, stop, pause, [&] { return taken_ != takes_; }) &&
           !stop.stop_requested();
}

std::shared_ptr<Progress> Renderer::begin_refining(bool gives_way_to_scenes) {
    const std::scoped_lock lock(mutex_);
    refining_ = std::make_shared<Progress>();
    gives_way_to_scenes_ = gives_way_to_scenes;
    if (gives_way_to_scenes && taken_ != takes_) refining_->cancel();
    return refining_;
}

void Renderer::publish(const Picture& picture, const Take& take, Quality quality,
                       Progress& progress) {
    auto still =
        std::make_shared<Still>(Still{finished(picture, take, progress), take.camera,
                                      picture.camera().mm_per_pixel() / take.camera.mm_per_pixel(),
                                      picture.heights(), quality, taken_});
    const std::scoped_lock lock(mutex_);
    still_ = std::move(still);
    wake_();
}

}  // namespace millfield::viewer
