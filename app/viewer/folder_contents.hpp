#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace millfield::viewer {

struct FolderEntry {
    std::string name;
    bool is_folder = false;
    std::uintmax_t bytes = 0;
};

/// What a file chooser lists: folders and then files, by name, without hidden ones.
struct FolderContents {
    /// Lists only the files with this extension, unless it is empty.
    FolderContents(const std::filesystem::path& folder, const std::string& extension);

    /// What the user means by a name that is typed here. It may be a whole path, or start with ~.
    [[nodiscard]] std::filesystem::path resolve(const std::string& typed) const;

    std::filesystem::path path;
    std::vector<FolderEntry> entries;
    /// Why the folder cannot be read, if so.
    std::string fault;
};

/// The first of the files that were dropped together, but a job file before its program.
[[nodiscard]] std::string file_to_open(const std::vector<std::string>& files);

}  // namespace millfield::viewer
