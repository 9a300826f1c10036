#pragma once

// Notices when a job's files change on disk, so that the viewer can reload it.

#include <cstdint>
#include <filesystem>
#include <map>
#include <utility>

#include "core/model/job.hpp"

namespace millfield::viewer {

/// Polls the time and size of files. It looks them up by name each time, since many editors save by
/// renaming a new file over the old.
class FileWatcher {
public:
    /// Add a file before reading it, so that a change between the two is not missed.
    void add(const std::filesystem::path& file);
    void add_files_of(const Job& job);

    /// Polls the files. Returns true on the first call that finds no further change after one that
    /// found some, so that a file is not read while it is being written.
    [[nodiscard]] bool has_changed();

private:
    using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

    [[nodiscard]] static Stamp stamp_of(const std::filesystem::path& file);

    std::map<std::filesystem::path, Stamp> stamps_;
    bool changing_ = false;
};

}  // namespace millfield::viewer
