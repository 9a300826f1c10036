#pragma once

#include <filesystem>
#include <map>

#include "core/model/job.hpp"

namespace millfield::viewer {

/// Notices that files have changed on disk. It asks by name, since editors save by renaming.
class FileWatcher {
public:
    /// Add a file before it is read, so that no change can slip between the two.
    void add(const std::filesystem::path& file);
    void add_files_of(const Job& job);

    /// True once a change has stayed as it is for two calls, and so has been written in full.
    [[nodiscard]] bool has_changed();

private:
    using Stamp = std::pair<std::filesystem::file_time_type, std::uintmax_t>;

    [[nodiscard]] static Stamp stamp_of(const std::filesystem::path& file);

    std::map<std::filesystem::path, Stamp> stamps_;
    bool unsettled_ = false;
};

}  // namespace millfield::viewer
