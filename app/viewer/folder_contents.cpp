#include "app/viewer/folder_contents.hpp"

#include <cstdlib>

#include "core/support/text.hpp"

namespace millfield::viewer {

namespace fs = std::filesystem;

FolderContents::FolderContents(const fs::path& folder, const std::string& extension) {
    std::error_code error;
    path = fs::weakly_canonical(fs::absolute(folder.empty() ? "." : folder, error), error);
    for (fs::directory_iterator at(path, error); !error && at != fs::directory_iterator();
         at.increment(error)) {
        std::error_code unknown;
        const FolderEntry entry{at->path().filename().string(), at->is_directory(unknown),
                                at->is_regular_file(unknown) ? at->file_size(unknown) : 0};
        if (entry.name.starts_with('.')) continue;
        if (entry.is_folder || upper(entry.name).ends_with(upper(extension)))
            entries.push_back(entry);
    }
    if (error) fault = error.message();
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
    const auto job = std::ranges::find_if(
        files, [](const std::string& file) { return upper(file).ends_with(".TOML"); });
    const fs::path chosen = job != files.end() ? *job : files.front();
    std::error_code unknown;
    return fs::is_directory(chosen, unknown) ? chosen / "job.toml" : chosen;
}

}  // namespace millfield::viewer
