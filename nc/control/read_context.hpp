#pragma once

#include <optional>

#include "core/model/job.hpp"
#include "core/support/progress.hpp"
#include "nc/control/path_writer.hpp"
#include "nc/control/program_files.hpp"
#include "nc/control/transcript.hpp"

namespace millfield {

/// What the reader of any language works with.
struct ReadContext {
    const Job& job;
    const ProgramFiles& files;
    PathWriter& writer;
    Warnings& warnings;
    Progress& progress;
    /// The last line to run.
    std::optional<std::uint32_t> until;
    /// To be filled in, if it is not null.
    Transcript* transcript = nullptr;

    void warn(const PendingMove& at, const std::string& message) const {
        warnings.warn(writer.location_of(at), message);
    }
    void note(const PendingMove& at, const std::string& message) const {
        warnings.note(writer.location_of(at), message);
    }
    void assume_millimetres(const PendingMove& at) const {
        note(at,
             "no unit has been named, so millimetres are assumed; add --units inch if that is "
             "wrong");
    }
};

}  // namespace millfield
