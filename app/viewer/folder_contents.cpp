#include "app/viewer/folder_contents.hpp"

#include <algorithm>
#include <cstdlib>

#include "core/support/text.hpp"
#include "io/job/open_job.hpp"

namespace millfield::viewer {

namespace fs = std::filesystem;

FolderContents::FolderContents(const fs::path& folder, const std::string& extension) {
    std::error_code failure;
    path = fs::weakly_canonical(fs::absolute(folder.empty() ? "." : folder, failure), failure);
    for (fs::directory_iterator item(path, failure); !failure && item != fs::directory_iterator();
         item.increment(failure)) {
        std::error_code ignored;
        const FolderEntry entry{item->path().filename().string(), item->is_directory(ignored),
                                item->is_regular_file(ignored) ? item->file_size(ignored) : 0};
        if (entry.name.starts_with('.')) continue;
        if (entry.is_folder || upper(entry.name).ends_with(upper(extension)))
            entries.push_back(entry);
    }
    if (failure) error = failure.message();
    std::ranges::sort(entries, {}, [](const FolderEntry& entry) {
        return std::pair(!entry.is_folder, upper(entry.name));
    });
}

fs::path FolderContents::resolve(const std::string& typed) const {
    const char* home = std::getenv("HOME");
    if (home != nullptr && (typed == "~" || typed.starts_with("~/"))) return home + typed.substr(1);
    return (path / typed).lexically_normal();
}

std::string file_to_open(const std::vector<std::string>& files) {
    const auto job = std::ranges::find_if(files, is_job_file);
    const fs::path chosen = job != files.end() ? *job : files.front();
    std::error_code ignored;
    return fs::is_directory(chosen, ignored) ? chosen / "job.toml" : chosen;
}

}  // namespace millfield::viewer
