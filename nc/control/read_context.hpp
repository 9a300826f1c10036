#pragma once

// What the reader hands to a language's front end, with each program that it is to run.

#include <cstdint>
#include <optional>

#include "core/model/job.hpp"
#include "core/support/progress.hpp"
#include "nc/control/path_writer.hpp"
#include "nc/control/program_files.hpp"

namespace millfield {

struct ReadContext {
    const Job& job;
    /// Where subprograms are found.
    const ProgramFiles& files;
    /// Where the moves go.
    PathWriter& writer;
    Warnings& warnings;
    Progress& progress;
    /// The last line to run, if the program is to stop early.
    std::optional<std::uint32_t> until{};
};

}  // namespace millfield
