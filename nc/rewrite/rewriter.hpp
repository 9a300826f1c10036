#pragma once

#include "core/model/feed_plan.hpp"
#include "core/support/progress.hpp"
#include "nc/control/program_files.hpp"
#include "nc/rewrite/redraft.hpp"

namespace millfield {

/// Lines whose feed moves cannot be rewritten. Between them there is no feed move of another kind.
struct KeptLines {
    std::uint32_t program = 0;  ///< index into Toolpath::programs
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    KeepReason reason = KeepReason::none;
};

/// As in "these lines stay as they are: canned cycle".
[[nodiscard]] std::string_view name_of(KeepReason reason);

struct RewriteResult {
    /// The whole job, read again with these.
    Toolpath path;
    std::size_t lines_changed = 0;
    std::size_t lines_split = 0;
};

/// Makes the new file of the job's program with this index, and returns the text that it holds.
using ApplyEdits = std::function<SourceText(std::size_t program, std::span<const TextEdit> edits)>;

/// Gives a job's programs new feeds, and changes nothing else in their files.
class Rewriter {
public:
    /// Reads `job`. It and `files` must outlive this. Its programs from `first` on are to be
    /// rewritten.
    Rewriter(const Job& job, const ProgramFiles& files, std::size_t first, Progress& progress);

    [[nodiscard]] const Toolpath& path() const { return path_; }
    /// For each move of the path.
    [[nodiscard]] const std::vector<AllowedEdit>& leeway() const { return leeway_; }
    /// By program and line.
    [[nodiscard]] const std::vector<KeptLines>& kept() const { return held_; }

    /// `plan` must keep to the leeway. Throws InputError unless the new programs, when they are
    /// read, make the same path at the planned feeds.
    [[nodiscard]] RewriteResult rewrite(const FeedPlan& plan, const ApplyEdits& apply,
                                        Progress& progress) const;

private:
    void judge_moves();
    [[nodiscard]] const LineUse* use_of(std::size_t move) const;
    [[nodiscard]] KeepReason hold_of(std::size_t move) const;
    [[nodiscard]] bool can_split(std::size_t move, const LineUse& use) const;
    [[nodiscard]] Toolpath read_again(const std::vector<SourceText>& texts,
                                      Progress& progress) const;

    const Job& job_;
    const ProgramFiles& files_;
    std::size_t first_;
    std::vector<Script> scripts_;
    std::vector<Transcript> transcripts_;
    Toolpath path_;
    std::vector<AllowedEdit> leeway_;
    std::vector<KeptLines> held_;
};

}  // namespace millfield
