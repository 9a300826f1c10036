#pragma once

#include <cstdio>
#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace millfield {

using Paths = std::span<const std::filesystem::path>;

/// Throws InputError unless `path` looks writable. Ask before the work, which may be long.
void check_writable(const std::filesystem::path& path);
/// The same for each, and refuses one that is another of them or among the inputs.
void check_outputs(Paths outputs, Paths inputs);

/// A file that is written in parts under a hidden name. Unless it is finished, that is removed and
/// the file of its own name stays as it was. Every member throws InputError if writing fails.
class OutputFile {
public:
    /// Refuses a path that is one of `inputs`.
    OutputFile(std::filesystem::path path, Paths inputs);
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void append(std::string_view contents);
    /// Gives it its name.
    void finish();

    /// Where it will lie, past any links.
    [[nodiscard]] const std::filesystem::path& target() const { return target_; }

private:
    std::filesystem::path path_;
    std::filesystem::path target_;
    std::filesystem::path temporary_;
    std::FILE* file_ = nullptr;
};

/// Writes beside `path` and renames, so that it holds either its old contents or all of the new.
void write_file(const std::filesystem::path& path, std::string_view contents, Paths inputs);

}  // namespace millfield
