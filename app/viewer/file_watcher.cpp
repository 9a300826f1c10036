#include "app/viewer/file_watcher.hpp"

#include "io/job/job_inputs.hpp"

#include <utility>

namespace millfield::viewer {

FileWatcher::Stamp FileWatcher::stamp_of(const std::filesystem::path& file) {
    std::error_code missing;
    return {std::filesystem::last_write_time(file, missing),
            std::filesystem::file_size(file, missing)};
}

void FileWatcher::add(const std::filesystem::path& file) {
    if (!file.empty()) stamps_.try_emplace(file, stamp_of(file));
}

void FileWatcher::add_files_of(const Job& job) {
    for (const std::filesystem::path& file : input_files_of(job)) add(file);
}

bool FileWatcher::has_changed() {
    bool differs = false;
    for (auto& [file, stamp] : stamps_) {
        const Stamp now = stamp_of(file);
        differs |= std::exchange(stamp, now) != now;
    }
    return std::exchange(changing_, differs) && !differs;
}

}  // namespace millfield::viewer
