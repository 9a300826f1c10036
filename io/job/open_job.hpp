#pragma once

// From a path to a job, and from a job to the files that it names.

#include "core/model/job.hpp"
#include "core/model/operation.hpp"
#include "core/support/progress.hpp"
#include "nc/control/program_files.hpp"

namespace millfield {

/// Whether a path names a job file in TOML, by its extension.
[[nodiscard]] bool is_job_file(const std::filesystem::path& path);

/// The job that a path stands for: a job file, a CAMotics project, a saved workpiece or a bare
/// program.
[[nodiscard]] Job open_job(const std::filesystem::path& path);

/// A job's programs and subprograms: those of Job::texts from memory, and the others from disk.
class JobFiles final : public ProgramFiles {
public:
    /// `job` must outlive it.
    explicit JobFiles(const Job& job) : job_(job) {}

    /// A file as it was saved, in its own encoding. Throws InputError.
    [[nodiscard]] std::string bytes_of(const std::filesystem::path& file) const;

    [[nodiscard]] SourceText load(const std::filesystem::path& file) const override;
    [[nodiscard]] std::vector<std::filesystem::path> names_beside(
        const std::filesystem::path& file) const override;

private:
    const Job& job_;
};

/// The saved workpiece that `job` is, up to its `until`.
[[nodiscard]] History read_saved(const Job& job, Progress& progress);

/// The moves of the job's programs, or those of the last operation of a saved workpiece.
[[nodiscard]] Toolpath read_toolpath(const Job& job, Warnings& warnings, Progress& progress);

}  // namespace millfield
