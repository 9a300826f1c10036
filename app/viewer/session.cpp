#include "app/viewer/session.hpp"

#include <fmt/core.h>

#include "app/cli/option_values.hpp"
#include "core/support/text.hpp"
#include "io/job/inspection.hpp"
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

std::string contents_of(const Take& take, Progress& progress) {
    Picture picture(take.scene, take.camera);
    picture.draw(progress);
    picture.antialias(progress);
    return png_of(finished(picture, take, progress));
}

}  // namespace

Session::Session(const Wake& wake) : wake_(wake), reading_(wake), writing_(wake) {}

void Session::open(const Options& options) {
    options_ = options;
    edited_.reset();
    inspection_.reset();
    opening_ = std::make_shared<Opening>();
    stage_.reset();
    renderer_ = std::make_unique<Renderer>(wake_);
    still_.reset();
    notice.reset();
    reload();
}

void Session::reload() {
    if (options_.job.empty()) return;
    reading_.start([this, options = options_, edited = edited_](Progress& progress) {
        return [this, opening = std::make_shared<Opening>(open_work(options, edited, progress))] {
            take_in(opening);
        };
    });
}

void Session::take_in(std::shared_ptr<Opening> opening) {
    opening_ = std::move(opening);
    if (!opening_->document) return;
    recutting_ = stage_ != nullptr;
    stage_ = std::make_unique<Stage>(opening_->document, size_, stage_.get(), wake_);
    if (!recutting_) apply_view_options();
    hold_to_rules();
}

void Session::hold_to_rules() {
    const Inspection& rules = inspection_ ? *inspection_ : stage_->document()->job.inspection;
    if (rules.part) opening_->watch.add(rules.part->file);
    stage_->inspector.hold_to(rules);
}

void Session::inspect(const Inspection& inspection) {
    if (!stage_) return;
    if (const std::optional<ValidationError> fault = validate(inspection)) {
        notice = {Location(), "error", fault->message};
        return;
    }
    notice.reset();
    inspection_ = inspection;
    hold_to_rules();
}

void Session::apply_view_options() {
    const PictureRequest shot = shot_of(options_);
    stage_->look.colouring = shot.colouring;
    stage_->look_from(shot.view);
    if (shot.width) stage_->focus_on(shot.focus, *shot.width);
}

void Session::edit(const Job& setup) {
    edited_ = setup;
    reload();
}

void Session::save_job(const fs::path& file) {
    const std::optional<Job> setup = edited_ ? edited_ : opening_->setup;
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
        notice = message_of_failure();
        return;
    }
    options_ = {.job = file.string(), .until = options_.until};
    edited_.reset();
    inspection_.reset();
    notice = done("Saved", file);
    reload();
}

void Session::export_to(const fs::path& file, double tolerance) {
    if (!stage_) return;
    if (writing_.is_busy()) {
        notice = {Location(), "error",
                  "another export is still being written; wait for it, or cancel it"};
        return;
    }
    writing_.start([this, file, tolerance, take = stage_->take(), document = stage_->document(),
                    moves = stage_->player.shown().moves](Progress& progress) {
        const Export kind = checked_export(file);
        const std::string contents =
            kind == Export::picture ? contents_of(take, progress)
            : kind == Export::workpiece
                ? saved_workpiece_of(document->work, moves)
                : mesh_file_of(kind, tessellate(take.scene.part, tolerance, progress));
        progress.check();
        write_file(file, contents, {});
        return [this, file] { notice = done("Wrote", file); };
    });
}

const Progress* Session::progress() const {
    if (writing_.is_busy()) return writing_.progress();
    if (reading_.is_busy()) return reading_.progress();
    return stage_ && !stage_->player.is_playing() ? stage_->player.progress() : nullptr;
}

void Session::cancel() {
    if (writing_.is_busy()) return writing_.cancel();
    if (!reading_.is_busy()) {
        if (!stage_) return;
        // It would go on to cut the whole job.
        if (stage_->inspector.is_waiting()) stage_->inspector.stop();
        return stage_->player.cancel();
    }
    reading_.cancel();
    if (!stage_ && opening_->error() == nullptr) options_ = {};
}

void Session::resize(Size size) {
    size_ = {std::max(size.width, 1), std::max(size.height, 1)};
    if (stage_) stage_->resize(size_);
}

bool Session::advance(double seconds) {
    unwatched_s_ += seconds;
    if (unwatched_s_ >= watch_period_s && !reading_.is_busy()) {
        unwatched_s_ = 0;
        if (opening_->watch.has_changed()) reload();
    }
    bool changed = writing_.poll();
    changed |= reading_.poll();
    if (!stage_) return changed;
    changed |= stage_->update(seconds);
    recutting_ = recutting_ && stage_->player.shown() == Moment{} && progress() != nullptr;
    if (!recutting_) renderer_->show(stage_->take());
    const bool has_picture = stage_->player.is_playing() ||
                             (progress() == nullptr && renderer_->has_reached(Quality::exact));
    if (has_picture && stage_->inspector.is_waiting()) stage_->inspector.start();
    const std::shared_ptr<const Still> before = std::exchange(still_, renderer_->still());
    return changed || still_ != before;
}

bool Session::update(double seconds) {
    try {
        return advance(seconds);
    } catch (const std::exception&) {
        notice = message_of_failure();
        return true;
    }
}

bool Session::is_settled(Quality quality) const {
    if (progress() != nullptr) return false;
    return !stage_ || (stage_->player.is_at_rest() && !stage_->plotter.is_busy() &&
                       !stage_->inspector.is_busy() && renderer_->has_reached(quality) &&
                       still_ == renderer_->still());
}

}  // namespace millfield::viewer
