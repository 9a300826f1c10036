#include "app/viewer/session.hpp"

#include <fmt/core.h>

#include "app/cli/option_values.hpp"
#include "core/support/text.hpp"
#include "io/job/inspection_keys.hpp"
#include "io/job/job_writer.hpp"
#include "io/output_file.hpp"
#include "io/png.hpp"
#include "io/text/text_file.hpp"
#include "mesh/tessellate.hpp"
#include "simulation/exports.hpp"

namespace millfield::viewer {
namespace {

namespace fs = std::filesystem;

Message done(const char* verb, const fs::path& file) {
    return {Location(), "note", fmt::format("{} {}", verb, file.string())};
}

std::string contents_of(const RenderRequest& request, Progress& progress) {
    Picture picture(request.scene, request.camera);
    picture.draw(progress);
    picture.antialias(progress);
    return png_of(with_overlays(picture, request, progress));
}

}  // namespace

Session::Session(const WakeCallback& wake) : wake_(wake), reading_(wake), writing_(wake) {}

void Session::open(const Options& options) {
    options_ = options;
    edited_.reset();
    inspection_.reset();
    loaded_ = std::make_shared<LoadResult>();
    job_view_.reset();
    renderer_ = std::make_unique<Renderer>(wake_);
    image_.reset();
    notice.reset();
    reload();
}

void Session::reload() {
    if (options_.job.empty()) return;
    reading_.start([this, options = options_, edited = edited_](Progress& progress) {
        return [this, loaded = std::make_shared<LoadResult>(
                          load_document(options, edited, progress))] { on_loaded(loaded); };
    });
}

void Session::on_loaded(std::shared_ptr<LoadResult> loaded) {
    loaded_ = std::move(loaded);
    if (!loaded_->document) return;
    recutting_ = job_view_ != nullptr;
    job_view_ = std::make_unique<JobView>(loaded_->document, size_, job_view_.get(), wake_);
    if (!recutting_) apply_view_options();
    apply_rules();
}

void Session::apply_rules() {
    const Inspection& rules = inspection_ ? *inspection_ : job_view_->document()->job.inspection;
    if (rules.part) loaded_->watcher.add(rules.part->file);
    job_view_->verifier.set_rules(rules);
}

void Session::inspect(const Inspection& inspection) {
    if (!job_view_) return;
    if (const std::optional<ValidationError> fault = validate(inspection)) {
        notice = {Location(), "error", fault->message};
        return;
    }
    notice.reset();
    inspection_ = inspection;
    apply_rules();
}

void Session::apply_view_options() {
    const PictureRequest shot = shot_of(options_);
    job_view_->display.colouring = shot.colouring;
    job_view_->look_from(shot.view);
    if (shot.width) job_view_->focus_on(shot.focus, *shot.width);
}

void Session::edit(const Job& setup) {
    edited_ = setup;
    reload();
}

void Session::save_job(const fs::path& file) {
    const std::optional<Job> setup = edited_ ? edited_ : loaded_->setup;
    if (!setup) return;
    try {
        // The file may have changed since the edit, and only these can be edited.
        Warnings repeated;
        Job job = job_of(options_, repeated);
        job.stock = setup->stock;
        job.tools = setup->tools;
        if (inspection_) job.inspection = *inspection_;
        check_writable(file);
        write_file(file,
                   upper(options_.job).ends_with(".TOML")
                       ? job_file_of(job, file, load_text(options_.job))
                       : job_file_of(job, file),
                   {});
    } catch (const InputError&) {
        notice = current_exception_message();
        return;
    }
    options_ = {.job = file.string(), .until = options_.until};
    edited_.reset();
    inspection_.reset();
    notice = done("Saved", file);
    reload();
}

void Session::export_to(const fs::path& file, double tolerance) {
    if (!job_view_) return;
    if (writing_.is_busy()) {
        notice = {Location(), "error",
                  "another export is still being written; wait for it, or cancel it"};
        return;
    }
    writing_.start([this, file, tolerance, request = job_view_->request(),
                    document = job_view_->document(),
                    moves = job_view_->player.shown().moves](Progress& progress) {
        const Export kind = checked_export(file);
        const std::string contents =
            kind == Export::picture ? contents_of(request, progress)
            : kind == Export::workpiece
                ? saved_workpiece_of(document->work, moves)
                : mesh_file_of(kind, tessellate(request.scene.part, tolerance, progress));
        progress.check();
        write_file(file, contents, {});
        return [this, file] { notice = done("Wrote", file); };
    });
}

const Progress* Session::progress() const {
    if (writing_.is_busy()) return writing_.progress();
    if (reading_.is_busy()) return reading_.progress();
    return job_view_ && !job_view_->player.is_playing() ? job_view_->player.progress() : nullptr;
}

void Session::cancel() {
    if (writing_.is_busy()) return writing_.cancel();
    if (!reading_.is_busy()) {
        if (!job_view_) return;
        // It would go on to cut the whole job.
        if (job_view_->verifier.is_waiting()) job_view_->verifier.stop();
        return job_view_->player.cancel();
    }
    reading_.cancel();
    if (!job_view_ && loaded_->error() == nullptr) options_ = {};
}

void Session::resize(Size size) {
    size_ = {std::max(size.width, 1), std::max(size.height, 1)};
    if (job_view_) job_view_->resize(size_);
}

bool Session::advance(double seconds) {
    unwatched_s_ += seconds;
    if (unwatched_s_ >= watch_period_s && !reading_.is_busy()) {
        unwatched_s_ = 0;
        if (loaded_->watcher.has_changed()) reload();
    }
    bool changed = writing_.poll();
    changed |= reading_.poll();
    if (!job_view_) return changed;
    changed |= job_view_->update(seconds);
    recutting_ = recutting_ && job_view_->player.shown() == Moment{} && progress() != nullptr;
    if (!recutting_) renderer_->show(job_view_->request());
    const bool has_picture = job_view_->player.is_playing() ||
                             (progress() == nullptr && renderer_->has_reached(Quality::exact));
    if (has_picture && job_view_->verifier.is_waiting()) job_view_->verifier.start();
    const std::shared_ptr<const RenderedImage> before = std::exchange(image_, renderer_->image());
    return changed || image_ != before;
}

bool Session::update(double seconds) {
    try {
        return advance(seconds);
    } catch (const std::exception&) {
        notice = current_exception_message();
        return true;
    }
}

bool Session::is_settled(Quality quality) const {
    if (progress() != nullptr) return false;
    return !job_view_ || (job_view_->player.is_idle() && !job_view_->plotter.is_busy() &&
                          !job_view_->verifier.is_busy() && renderer_->has_reached(quality) &&
                          image_ == renderer_->image());
}

}  // namespace millfield::viewer
