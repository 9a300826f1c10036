#pragma once

#include <optional>

#include "core/job.hpp"
#include "core/progress.hpp"
#include "nc/path_writer.hpp"

namespace millfield {

/// What the reader of any language works with.
struct Reading {
    const Job& job;
    PathWriter& writer;
    Warnings& warnings;
    Progress& progress;
    /// The last line to run.
    std::optional<std::uint32_t> until;
};

}  // namespace millfield
