#pragma once

// The file system as the file dialog sees it.

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace millfield::viewer {

struct FolderEntry {
    std::string name;
    bool is_folder = false;
    std::uintmax_t bytes = 0;
};

/// The entries of one folder: subfolders and then files, each sorted by name, without hidden ones.
struct FolderContents {
    /// Lists only the files with this extension, unless it is empty.
    FolderContents(const std::filesystem::path& folder, const std::string& extension);

    /// The path that the user means by typing a name in this folder. It may be absolute, or start
    /// with ~.
    [[nodiscard]] std::filesystem::path resolve(const std::string& typed) const;

    std::filesystem::path path;
    std::vector<FolderEntry> entries;
    /// Why the folder could not be read. Empty if it could.
    std::string error;
};

/// Chooses among files that were dropped together: a job file if there is one, or else the first. A
/// folder stands for its job.toml.
[[nodiscard]] std::string file_to_open(const std::vector<std::string>& files);

}  // namespace millfield::viewer
