#include "nc/gcode/flow.hpp"

#include <filesystem>
#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

namespace fs = std::filesystem;

/// O0100, o100 and 100 all name program 100.
std::string plain_name(const std::string& name) {
    std::string capitals = upper(name);
    const std::size_t start = capitals.starts_with('O') ? 1 : 0;
    if (capitals.size() == start ||
        capitals.find_first_not_of("0123456789", start) != std::string::npos)
        return capitals;
    return capitals.substr(std::min(capitals.find_first_not_of('0', start), capitals.size() - 1));
}

/// Of several that fit, the one with the caller's own extension, and then the first by name.
std::optional<fs::path> find_beside(const ProgramFiles& files, const fs::path& caller,
                                    const std::string& name) {
    static constexpr std::array extensions = {"",       ".NC",  ".NGC", ".TAP", ".CNC", ".TXT",
                                              ".GCODE", ".EIA", ".PTP", ".SUB", ".PRG", ".FNC"};
    std::optional<std::pair<bool, fs::path>> best;
    for (const fs::path& file : files.names_beside(caller)) {
        const bool other_kind = file.extension() != caller.extension();
        const bool usual =
            !other_kind || std::ranges::count(extensions, upper(file.extension().string())) > 0;
        const bool fits =
            upper(file.string()) == name || (usual && plain_name(file.stem().string()) == name);
        if (fits && (!best || std::pair(other_kind, file) < *best)) best = {other_kind, file};
    }
    return best ? std::optional(caller.parent_path() / best->second) : std::nullopt;
}

}  // namespace

Flow::Flow(SourceText file, const ReadContext& reading, Variables& variables)
    : reading_(reading),
      variables_(variables),
      main_(&add_source(std::move(file))),
      source_(main_) {}

Source& Flow::add_source(SourceText file) {
    std::unique_ptr<Source>& source = sources_[file.name()];
    if (source) return *source;
    source = std::make_unique<Source>(std::move(file));
    source->number = reading_.writer.add_file(source->name(), source->tape().line_count());
    line_count_ += source->tape().line_count();
    return *source;
}

Source* Flow::file_beside(const std::string& name) {
    const auto [entry, fresh] = found_beside_.try_emplace(name, nullptr);
    if (!fresh) return entry->second;
    const std::optional<fs::path> path =
        find_beside(reading_.files, main_->name(), plain_name(name));
    return entry->second = path ? &add_source(reading_.files.load(*path)) : nullptr;
}

bool Flow::run_off_end() {
    line_ = source_->tape().line_count();
    if (calls_.empty()) return false;
    throw ParseError("the subprogram never returns; end it with M99 or endsub");
}

void Flow::jump(Place place) {
    source_ = place.source;
    next_ = place.line;
    jumped_ = true;
}

/// A jump that comes again with no variable changed will come for ever.
void Flow::check_progress() {
    const Turn turn{source_, line_, calls_.size(), variables_.activity()};
    if (std::exchange(last_turn_, turn) == turn)
        throw ParseError(
            "this loop never ends, since nothing in it changes a variable; count its turns");
}

void Flow::jump_past(const std::optional<Source::Mark>& mark, const char* missing) {
    if (!mark) throw ParseError("no {} with the same label belongs to this line; add it", missing);
    jump({source_, mark->line + 1});
}

void Flow::go_to(double sequence_number) {
    const std::optional<std::uint32_t> line = source_->numbered('N', sequence_number, line_);
    if (!line)
        throw ParseError("no line starts with N{:g}; add it, or mend the jump", sequence_number);
    if (*line <= line_) check_progress();
    jump({source_, *line});
}

void Flow::enter(Place start, int repeats, const std::optional<Variables::Arguments>& arguments) {
    if (repeats == 0) return;
    if (calls_.size() == deepest_call) {
        throw ParseError(
            "calls nest more than {} deep, which is the limit; look for one that never ends",
            deepest_call);
    }
    calls_.push_back({start, {source_, next_}, repeats, arguments, std::exchange(turns_, {})});
    if (arguments) variables_.enter(*arguments);
    jump(start);
}

bool Flow::return_to_caller(std::optional<double> sequence_number) {
    if (!calls_.empty()) {
        Call call = std::move(calls_.back());
        calls_.pop_back();
        if (last_turn_ && last_turn_->depth > calls_.size()) last_turn_.reset();
        if (call.arguments) variables_.leave();
        turns_ = std::move(call.turns);
        jump(call.back);
        if (call.repeats > 1) {
            enter(call.start, call.repeats - 1, call.arguments);
            return true;
        }
        if (sequence_number) {
            line_ = next_ - 1;
            last_turn_.reset();
        }
    } else if (!sequence_number) {
        return false;
    }
    if (sequence_number) go_to(*sequence_number);
    return true;
}

std::optional<Flow::Place> Flow::find_program(const std::string& name) {
    const std::optional<double> number = parse_number(name);
    for (Source* source : {source_, main_}) {
        const auto line = number ? source->numbered('O', *number, 0) : std::nullopt;
        if (line) return Place{source, *line};
    }
    Source* file = file_beside(name);
    return file != nullptr ? std::optional(Place{file, 1}) : std::nullopt;
}

void Flow::call_program(const std::string& name, int repeats,
                        const std::optional<Variables::Arguments>& arguments) {
    const std::optional<Place> start = find_program(name);
    if (!start)
        throw ParseError(
            "subprogram {} is neither in this file nor in one beside it; put it there, named as in "
            "O0100.nc",
            quote(name));
    enter(*start, repeats, arguments);
}

void Flow::call_block(double sequence_number, int repeats) {
    const std::optional<std::uint32_t> line = source_->numbered('N', sequence_number, line_);
    if (!line)
        throw ParseError("no line starts with N{:g}; add it, or mend the call", sequence_number);
    enter({source_, *line}, repeats, std::nullopt);
}

void Flow::call_subroutine(const std::string& label, Parser& parser) {
    Variables::Arguments arguments;
    for (std::size_t i = 1; !parser.rest().empty(); ++i) {
        if (i == arguments.size())
            throw ParseError("a call takes at most {} values; pass fewer", Variables::locals);
        arguments[i] = parser.operand();
    }
    for (int place = 0; place < 3; ++place) {
        Source* source = place == 0 ? source_ : place == 1 ? main_ : file_beside(label);
        const auto mark = source != nullptr ? source->next(label, 0, {Keyword::sub}) : std::nullopt;
        if (mark) return enter({source, mark->line + 1}, 1, arguments);
    }
    throw ParseError(
        "subroutine {} is neither in this file nor in an .ngc file of that name beside it; put it "
        "there",
        quote(label));
}

void Flow::run_branch(const Statement& statement, Parser& parser) {
    const bool tried =
        statement.keyword == Keyword::if_ || std::exchange(tried_branch_, 0) == line_;
    if (!tried) return jump_past(source_->next(statement.label, line_, {Keyword::endif}), "endif");
    if (statement.keyword == Keyword::else_ || parser.condition()) return;
    jump_past(
        source_->next(statement.label, line_, {Keyword::elseif, Keyword::else_, Keyword::endif}),
        "endif");
    tried_branch_ = --next_;
}

void Flow::run_loop(const Statement& statement, Parser& parser) {
    using enum Keyword;
    const std::string& label = statement.label;
    if (statement.keyword == endwhile) {
        check_progress();
        jump_past(source_->previous(label, line_, {while_}), "while");
        --next_;
    } else if (statement.keyword == repeat) {
        turns_[label] = std::round(parser.expression().value_or(0));
        if (turns_[label] < 1) jump_past(source_->next(label, line_, {endrepeat}), "endrepeat");
    } else if (statement.keyword == endrepeat) {
        last_turn_.reset();
        if (--turns_[label] >= 1) jump_past(source_->previous(label, line_, {repeat}), "repeat");
    } else if (const auto opener = source_->previous(label, line_, {do_, while_});
               opener && opener->keyword == do_) {
        if (!parser.condition()) return;
        check_progress();
        jump_past(opener, "do");
    } else if (!parser.condition()) {
        jump_past(source_->next(label, line_, {endwhile}), "endwhile or END");
    }
}

void Flow::leave_turn(const Statement& statement) {
    jump_past(source_->next(statement.label, line_,
                            {Keyword::endwhile, Keyword::while_, Keyword::endrepeat}),
              "end of a loop");
    if (statement.keyword == Keyword::continue_) --next_;
}

void Flow::run(const Statement& statement, Parser& parser) {
    using enum Keyword;
    switch (statement.keyword) {
        case sub: return jump_past(source_->next(statement.label, line_, {endsub}), "endsub");
        case call: return call_subroutine(statement.label, parser);
        case endsub:
        case return_:
            if (!parser.rest().empty()) variables_.set(std::string("_VALUE"), parser.operand());
            if (!return_to_caller(std::nullopt))
                throw ParseError("this returns from no call; remove it, or add its sub");
            return;
        case if_:
        case elseif:
        case else_: return run_branch(statement, parser);
        case while_:
        case endwhile:
        case repeat:
        case endrepeat: return run_loop(statement, parser);
        case break_:
        case continue_: return leave_turn(statement);
        case endif:
        case do_: return;
    }
}

}  // namespace millfield::gcode
