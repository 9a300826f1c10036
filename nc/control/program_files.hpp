#pragma once

// How a front end reaches files, since nc/ does no input or output of its own.

#include <filesystem>
#include <vector>

#include "core/support/source_text.hpp"

namespace millfield {

/// The files that hold a job's programs and subprograms, on disk or in memory.
class ProgramFiles {
public:
    virtual ~ProgramFiles() = default;

    /// Throws InputError if the file is missing or is not text.
    [[nodiscard]] virtual SourceText load(const std::filesystem::path& file) const = 0;

    /// The names of the files in the folder of `file`, among which a subprogram is looked for.
    [[nodiscard]] virtual std::vector<std::filesystem::path> names_beside(
        const std::filesystem::path& file) const = 0;
};

}  // namespace millfield
