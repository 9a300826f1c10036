#pragma once

// Gives a job's programs new feeds, and changes nothing else in their files. It works in four
// steps:
//
//   1. Each language runs its programs and records a Transcript, which says what may be edited.
//   2. The caller plans feeds within that.
//   3. modal_feeds decides which lines must name a feed, and the language's FeedWriter writes them.
//   4. The new text is read again, and path_check compares its toolpath with the old one.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string_view>
#include <vector>

#include "core/model/feed_plan.hpp"
#include "core/model/job.hpp"
#include "core/support/progress.hpp"
#include "nc/control/program_files.hpp"
#include "nc/control/transcript.hpp"

namespace millfield {

/// A range of lines whose feed moves must keep their feed, all for one reason.
struct KeptLines {
    std::uint32_t program = 0;  ///< index into Toolpath::programs
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    KeepReason reason = KeepReason::none;
};

/// The reason in a few words, such as "canned cycle".
[[nodiscard]] std::string_view name_of(KeepReason reason);

struct RewriteResult {
    /// The whole job's toolpath, as the new programs make it.
    Toolpath path;
    std::size_t lines_changed = 0;
    std::size_t lines_split = 0;
};

/// Applies edits, which are in order, to the job's program with this index. Returns the new text.
using ApplyEdits = std::function<SourceText(std::size_t program, std::span<const TextEdit> edits)>;

class Rewriter {
public:
    /// Reads `job`, whose programs from the index `first` on are to be rewritten. `job` and `files`
    /// must outlive this.
    Rewriter(const Job& job, const ProgramFiles& files, std::size_t first, Progress& progress);

    [[nodiscard]] const Toolpath& path() const { return path_; }
    /// What may be done to each move of the path.
    [[nodiscard]] const std::vector<AllowedEdit>& allowed_edits() const { return allowed_edits_; }
    /// The lines that cannot change, in the order of their programs and numbers.
    [[nodiscard]] const std::vector<KeptLines>& kept() const { return kept_; }

    /// `plan` must keep to the allowed edits. Throws InputError unless the new programs make the
    /// same path at the planned feeds.
    [[nodiscard]] RewriteResult rewrite(const FeedPlan& plan, const ApplyEdits& apply,
                                        Progress& progress) const;

private:
    /// One of the job's programs, as it was read.
    struct TranscribedProgram {
        SourceText source;
        /// Its index in Toolpath::programs, which also lists subprograms.
        std::uint32_t number = 0;
        Transcript transcript{};
    };

    void find_allowed_edits();
    [[nodiscard]] const LineEffect* line_of(std::size_t move) const;
    [[nodiscard]] KeepReason keep_reason_of(std::size_t move) const;
    [[nodiscard]] bool can_split(std::size_t move, const LineEffect& line) const;
    [[nodiscard]] Toolpath read_again(const std::vector<SourceText>& rewritten,
                                      Progress& progress) const;

    const Job& job_;
    const ProgramFiles& files_;
    std::size_t first_;
    std::vector<TranscribedProgram> programs_;
    Toolpath path_;
    std::vector<AllowedEdit> allowed_edits_;
    std::vector<KeptLines> kept_;
};

}  // namespace millfield
