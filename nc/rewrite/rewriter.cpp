#include "nc/rewrite/rewriter.hpp"

#include <fmt/core.h>

#include "nc/reader.hpp"
#include "nc/rewrite/modal_feeds.hpp"
#include "nc/rewrite/path_check.hpp"

namespace millfield {
namespace {

/// A tap in a floating holder goes in on one feed move, and comes back on the next in reverse.
bool is_tapping(const Toolpath& path, std::size_t move) {
    const auto reverses_before = [&](std::size_t next) {
        return next < path.moves.size() && path.moves[next].is_feed() &&
               path.moves[next - 1].is_feed() &&
               path.setting_of(next - 1).spindle_rpm * path.setting_of(next).spindle_rpm < 0;
    };
    return reverses_before(move) || reverses_before(move + 1);
}

/// Takes single lines, with those that are free among them.
std::vector<KeptLines> joined(std::vector<KeptLines> lines) {
    std::ranges::sort(lines, {}, [](const KeptLines& line) {
        return std::tuple(line.program, line.first, line.reason);
    });
    std::vector<KeptLines> runs;
    for (const KeptLines& line : lines) {
        if (runs.empty() || runs.back().program != line.program ||
            runs.back().reason != line.reason)
            runs.push_back(line);
        runs.back().last = line.last;
    }
    std::erase_if(runs, [](const KeptLines& run) { return run.reason == KeepReason::none; });
    return runs;
}

/// Insertions at one place keep their order. Only the splices of one line can be out of it.
void put_in_order(std::vector<TextEdit>& splices) {
    const auto place_of = [](const TextEdit& splice) {
        return std::pair(splice.at, splice.length);
    };
    for (auto next = splices.begin(); next != splices.end(); ++next) {
        std::rotate(std::ranges::upper_bound(splices.begin(), next, place_of(*next), {}, place_of),
                    next, next + 1);
    }
}

}  // namespace

std::string_view name_of(KeepReason reason) {
    static constexpr std::array<std::string_view, 10> names = {"",
                                                               "subprogram",
                                                               "loop",
                                                               "macro",
                                                               "block delete",
                                                               "canned cycle",
                                                               "tapping",
                                                               "cutter compensation",
                                                               "no feed",
                                                               "unusual spelling"};
    return names.at(static_cast<std::size_t>(reason));
}

Rewriter::Rewriter(const Job& job, const ProgramFiles& files, std::size_t first, Progress& progress)
    : job_(job), files_(files), first_(first) {
    for (const Program& program : job.programs) scripts_.emplace_back(files.load(program.file));
    Warnings told_already;
    path_ = read_programs(
        job, files, [&](std::size_t index) { return scripts_[index].file(); }, told_already,
        progress, &transcripts_);
    judge_moves();
}

/// Null in a subprogram's own file.
const LineUse* Rewriter::use_of(std::size_t move) const {
    const auto found =
        std::ranges::find(transcripts_, path_.setting_of(move).program, &Transcript::program);
    return found != transcripts_.end() ? &found->lines[path_.moves[move].line] : nullptr;
}

KeepReason Rewriter::hold_of(std::size_t move) const {
    const LineUse* use = use_of(move);
    if (use == nullptr) return KeepReason::subprogram;
    if (use->reason != KeepReason::none) return use->reason;
    if (is_tapping(path_, move)) return KeepReason::tapping;
    const MoveSetting& setting = path_.setting_of(move);
    return setting.feed_mm_min == 0 && setting.duration_s == 0 ? KeepReason::no_feed
                                                               : KeepReason::none;
}

/// A control or a postprocessor may take another way round to a rotary position than the reader.
bool Rewriter::can_split(std::size_t move, const LineUse& use) const {
    const Move& made = path_.moves[move];
    const bool is_flattened_arc = use.gcode.motion > 1 && made.kind != MoveKind::arc;
    return use.can_split && !made.is_rotary && !is_flattened_arc &&
           path_.axis_after(move) == path_.axis_after(move - 1);
}

void Rewriter::judge_moves() {
    leeway_.assign(path_.moves.size(), AllowedEdit::none);
    std::vector<KeptLines> lines;
    for (std::size_t move = 0; move < path_.moves.size(); ++move) {
        const std::uint32_t program = path_.setting_of(move).program;
        if (!path_.moves[move].is_feed() || program < transcripts_[first_].program) continue;
        const KeepReason reason = hold_of(move);
        lines.push_back({program, path_.moves[move].line, path_.moves[move].line, reason});
        if (reason == KeepReason::none)
            leeway_[move] =
                can_split(move, *use_of(move)) ? AllowedEdit::split : AllowedEdit::change_feed;
    }
    held_ = joined(std::move(lines));
}

RewriteResult Rewriter::rewrite(const FeedPlan& plan, const ApplyEdits& apply,
                                Progress& progress) const {
    RewriteResult result;
    FeedPlan written;
    std::vector<SourceText> texts;
    for (std::size_t index = first_; index < scripts_.size(); ++index) {
        progress.begin("Rewriting");
        const Script& script = scripts_[index];
        const Transcript& transcript = transcripts_[index];
        std::vector<TextEdit> splices;
        const auto write = [&](const Redraft& redraft) {
            const LineUse& use = transcript.lines[redraft.line];
            if (transcript.is_apt) {
                redraft_apt(script, use, redraft, path_, job_.programs[index].part_from_work,
                            splices);
            } else {
                redraft_gcode(script, use, redraft, job_.implied_point, splices);
            }
            ++result.lines_changed;
            result.lines_split += redraft.pieces.size() > 1 ? 1 : 0;
        };
        const FeedPlan legs = place_feeds(transcript, path_, leeway_, plan, write);
        written.insert(written.end(), legs.begin(), legs.end());
        put_in_order(splices);
        texts.push_back(apply(index, splices));
    }
    // A jump may run lines in another order than that of the text.
    std::ranges::sort(written, {},
                      [](const FeedSegment& leg) { return std::pair(leg.move, leg.until); });
    result.path = read_again(texts, progress);
    require_same_path(path_, written, result.path);
    return result;
}

/// Each goes by its old name, which decides its dialect and where its subprograms are.
Toolpath Rewriter::read_again(const std::vector<SourceText>& texts, Progress& progress) const {
    const auto load = [&](std::size_t index) {
        return index < first_ ? scripts_[index].file() : texts[index - first_];
    };
    try {
        Warnings told_already;
        return read_programs(job_, files_, load, told_already, progress, nullptr);
    } catch (const InputError& error) {
        throw InputError(
            {error.where().file},
            fmt::format("the new program would not run, so nothing was written; please "
                        "report this as a bug: at its line {}, {}",
                        error.where().line, error.message()));
    }
}

}  // namespace millfield
