#pragma once

// The one way that a file is written, so that no output can destroy anything:
//
// - An output that is an input, under any name, is refused.
// - A regular file holds either its old contents or all of the new, and keeps its permissions.
// - A symbolic link stays, and the file that it leads to is written.
// - A pipe, a device or an open descriptor (/dev/stdout) is written into, and never replaced.
// - No temporary file outlives the process, on file systems that have unnamed files (O_TMPFILE).
//
// The rest of io/ makes and reads bytes, with one folder or file for each format.

#include <filesystem>
#include <span>
#include <string_view>
#include <vector>

namespace millfield {

using Paths = std::span<const std::filesystem::path>;

/// Throws InputError unless `path` looks writable. It opens nothing and never waits, so call it
/// before the work, which may be long.
void check_writable(const std::filesystem::path& path);

/// Calls `check_writable` for each output. Also throws InputError if one of them is the same file
/// as an input or as another output.
void check_outputs(Paths outputs, Paths inputs);

/// An output that is written in parts. Until it is finished, a regular file stays as it was.
///
/// Every member throws InputError if writing fails. A named pipe makes it wait for a reader, and it
/// throws Cancelled if a signal interrupts that wait.
class OutputFile {
public:
    /// Throws as `check_outputs` does.
    OutputFile(std::filesystem::path path, Paths inputs);
    /// Discards the contents of a regular file that was not finished.
    ~OutputFile();
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;

    void append(std::string_view contents);
    /// Puts the new file in place of the old one. Nothing may be appended afterwards.
    void finish();

private:
    void open_replacement();
    void install_replacement();

    /// The name as the caller gave it, for messages.
    std::filesystem::path path_;
    /// The regular file to replace or create, past any links. Empty for a pipe or the like.
    std::filesystem::path target_;
    /// The hidden name of the replacement. Empty while it has none.
    std::filesystem::path temporary_;
    int descriptor_ = -1;
};

/// Writes a whole OutputFile at once.
void write_file(const std::filesystem::path& path, std::string_view contents, Paths inputs);

}  // namespace millfield
