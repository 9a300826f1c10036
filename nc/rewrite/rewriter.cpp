#include "nc/rewrite/rewriter.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/support/assert.hpp"
#include "nc/control/read_context.hpp"
#include "nc/languages.hpp"
#include "nc/reader.hpp"
#include "nc/rewrite/modal_feeds.hpp"
#include "nc/rewrite/path_check.hpp"

namespace millfield {
namespace {

/// A tap in a floating holder goes in on one feed move, and comes back on the next with the spindle
/// reversed.
bool is_tapping(const Toolpath& path, std::size_t move) {
    const auto reverses_before = [&](std::size_t next) {
        return next < path.moves.size() && path.moves[next].is_feed() &&
               path.moves[next - 1].is_feed() &&
               path.setting_of(next - 1).spindle_rpm * path.setting_of(next).spindle_rpm < 0;
    };
    return reverses_before(move) || reverses_before(move + 1);
}

/// Joins single lines into ranges. The lines that may change are among them, and end a range.
std::vector<KeptLines> joined_into_ranges(std::vector<KeptLines> lines) {
    std::ranges::sort(lines, {}, [](const KeptLines& line) {
        return std::tuple(line.program, line.first, line.reason);
    });
    std::vector<KeptLines> ranges;
    for (const KeptLines& line : lines) {
        if (ranges.empty() || ranges.back().program != line.program ||
            ranges.back().reason != line.reason)
            ranges.push_back(line);
        ranges.back().last = line.last;
    }
    std::erase_if(ranges, [](const KeptLines& range) { return range.reason == KeepReason::none; });
    return ranges;
}

/// A stable insertion sort by place, which is quick since only the edits of one line are out of
/// order.
void sort_edits(std::vector<TextEdit>& edits) {
    const auto place_of = [](const TextEdit& edit) { return std::pair(edit.at, edit.length); };
    for (auto next = edits.begin(); next != edits.end(); ++next) {
        std::rotate(std::ranges::upper_bound(edits.begin(), next, place_of(*next), {}, place_of),
                    next, next + 1);
    }
}

}  // namespace

std::string_view name_of(KeepReason reason) {
    switch (reason) {
        case KeepReason::none: break;
        case KeepReason::subprogram: return "subprogram";
        case KeepReason::loop: return "loop";
        case KeepReason::macro: return "macro";
        case KeepReason::skippable: return "block delete";
        case KeepReason::cycle: return "canned cycle";
        case KeepReason::tapping: return "tapping";
        case KeepReason::compensation: return "cutter compensation";
        case KeepReason::no_feed: return "no feed";
        case KeepReason::spelling: return "unusual spelling";
    }
    return "";
}

Rewriter::Rewriter(const Job& job, const ProgramFiles& files, std::size_t first, Progress& progress)
    : job_(job), files_(files), first_(first) {
    MILLFIELD_ASSERT(first < job.programs.size());
    for (const Program& program : job.programs) programs_.push_back({files.load(program.file)});
    const auto transcribe = [&](std::size_t index, const ReadContext& context) {
        TranscribedProgram& program = programs_[index];
        program.number = context.writer.path().last_program;
        program.transcript = language_of(program.source).transcribe(program.source, context);
    };
    // The caller has read the job before, and has shown these.
    Warnings ignored;
    path_ = read_programs(job, files, ignored, progress, transcribe);
    find_allowed_edits();
}

/// The line that makes a move. It is null in a subprogram's own file, which has no transcript.
const LineEffect* Rewriter::line_of(std::size_t move) const {
    const auto found =
        std::ranges::find(programs_, path_.setting_of(move).program, &TranscribedProgram::number);
    return found != programs_.end() ? &found->transcript.lines[path_.moves[move].line] : nullptr;
}

KeepReason Rewriter::keep_reason_of(std::size_t move) const {
    const LineEffect* line = line_of(move);
    if (line == nullptr) return KeepReason::subprogram;
    if (line->keep_reason != KeepReason::none) return line->keep_reason;
    if (is_tapping(path_, move)) return KeepReason::tapping;
    const MoveSetting& setting = path_.setting_of(move);
    return setting.feed_mm_min == 0 && setting.duration_s == 0 ? KeepReason::no_feed
                                                               : KeepReason::none;
}

/// A move that tilts the tool is never split, since a control or a postprocessor may take another
/// way round to a rotary position than the reader does.
bool Rewriter::can_split(std::size_t move, const LineEffect& line) const {
    const Move& made = path_.moves[move];
    const bool is_flattened_arc = line.is_written_as_arc && made.kind != MoveKind::arc;
    return line.can_split && !made.is_rotary && !is_flattened_arc &&
           path_.axis_after(move) == path_.axis_after(move - 1);
}

void Rewriter::find_allowed_edits() {
    allowed_edits_.assign(path_.moves.size(), AllowedEdit::none);
    std::vector<KeptLines> lines;
    for (std::size_t move = 0; move < path_.moves.size(); ++move) {
        const std::uint32_t program = path_.setting_of(move).program;
        if (!path_.moves[move].is_feed() || program < programs_[first_].number) continue;
        const KeepReason reason = keep_reason_of(move);
        lines.push_back({program, path_.moves[move].line, path_.moves[move].line, reason});
        if (reason == KeepReason::none)
            allowed_edits_[move] =
                can_split(move, *line_of(move)) ? AllowedEdit::split : AllowedEdit::change_feed;
    }
    kept_ = joined_into_ranges(std::move(lines));
}

RewriteResult Rewriter::rewrite(const FeedPlan& plan, const ApplyEdits& apply,
                                Progress& progress) const {
    RewriteResult result;
    FeedPlan written;
    std::vector<SourceText> rewritten;
    for (std::size_t index = first_; index < programs_.size(); ++index) {
        progress.begin("Rewriting");
        const TranscribedProgram& program = programs_[index];
        std::vector<TextEdit> edits;
        const auto write = [&](const FeedChange& change) {
            program.transcript.feed_writer->write(change, path_, edits);
            ++result.lines_changed;
            result.lines_split += change.pieces.size() > 1 ? 1 : 0;
        };
        const FeedPlan segments = place_feeds(program.transcript.lines, program.number, path_,
                                              allowed_edits_, plan, write);
        written.insert(written.end(), segments.begin(), segments.end());
        sort_edits(edits);
        rewritten.push_back(apply(index, edits));
    }
    // A jump may run lines in another order than that of the text.
    std::ranges::sort(written, {}, [](const FeedSegment& segment) {
        return std::pair(segment.move, segment.until);
    });
    result.path = read_again(rewritten, progress);
    require_same_path(path_, written, result.path);
    return result;
}

/// Each new text goes by its old name, which decides its dialect and where its subprograms are.
Toolpath Rewriter::read_again(const std::vector<SourceText>& rewritten, Progress& progress) const {
    const auto run = [&](std::size_t index, const ReadContext& context) {
        const SourceText& source =
            index < first_ ? programs_[index].source : rewritten[index - first_];
        language_of(source).run(source, context);
    };
    try {
        Warnings ignored;
        return read_programs(job_, files_, ignored, progress, run);
    } catch (const InputError& error) {
        throw InputError(
            {error.where().file},
            fmt::format("the new program would not run, so nothing was written; please "
                        "report this as a bug: at its line {}, {}",
                        error.where().line, error.message()));
    }
}

}  // namespace millfield
