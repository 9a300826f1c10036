#pragma once

#include "app/viewer/job_view.hpp"
#include "app/viewer/load_result.hpp"

namespace millfield::viewer {

/// All of the viewer but its widgets. Its members are for one thread, and none of them waits for
/// long work.
class Session {
public:
    /// How often `update` needs calling when nothing else happens, to notice changes on disk.
    static constexpr double watch_period_s = 0.3;

    explicit Session(const WakeCallback& wake);

    /// Lets `seconds` pass and takes in finished work. Returns whether the window is out of date.
    bool update(double seconds);
    /// Of the picture, in pixels.
    void resize(Size size);

    /// Leaves the old job at once. The view's options apply when the new one has been read.
    void open(const Options& options);
    void reload();
    /// Reads the job again with the stock and the tools of `setup`, which nothing has saved yet.
    void edit(const Job& setup);
    /// Verifies the job anew by these rules, which stand in for its own until it is saved. Rules
    /// that cannot be used are refused with a notice.
    void inspect(const Inspection& inspection);
    /// Writes a job file, and goes on with that as the open job.
    void save_job(const std::filesystem::path& file);
    /// Writes what is in view as a picture, a mesh or a workpiece, by the file's extension.
    void export_to(const std::filesystem::path& file, double tolerance);
    /// Stops what `progress` tells of.
    void cancel();

    /// As it was given. Empty if nothing is open.
    [[nodiscard]] const std::string& file() const { return options_.job; }
    [[nodiscard]] bool is_edited() const { return edited_ || (inspection_ && loaded_->setup); }
    /// The last attempt to read the job.
    [[nodiscard]] const LoadResult& loaded() const { return *loaded_; }
    /// Null until the job has been read. After an error, it shows the last version that had none.
    [[nodiscard]] JobView* job_view() { return job_view_.get(); }
    /// Null until there is a picture of this job.
    [[nodiscard]] const std::shared_ptr<const RenderedImage>& image() const { return image_; }
    /// Of the work that the user is waiting for, if there is any.
    [[nodiscard]] const Progress* progress() const;
    /// Whether all work is done, and the picture has at least this quality.
    [[nodiscard]] bool is_settled(Quality quality = Quality::smooth) const;

    /// What last came of saving or exporting, until the window clears it.
    std::optional<Message> notice;

private:
    void on_loaded(std::shared_ptr<LoadResult> loaded);
    void apply_view_options();
    void apply_rules();
    bool advance(double seconds);

    WakeCallback wake_;
    Options options_;
    std::optional<Job> edited_;
    std::optional<Inspection> inspection_;
    std::shared_ptr<LoadResult> loaded_ = std::make_shared<LoadResult>();
    double unwatched_s_ = 0;
    Size size_{640, 480};
    std::unique_ptr<JobView> job_view_;
    /// Keeps the old picture up while a job that was read again is being cut.
    bool recutting_ = false;
    std::unique_ptr<Renderer> renderer_;
    std::shared_ptr<const RenderedImage> image_;
    BackgroundTask reading_;
    BackgroundTask writing_;
};

}  // namespace millfield::viewer
