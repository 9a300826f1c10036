#include "nc/gcode/runner.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"
#include "nc/gcode/program_flow.hpp"
#include "nc/gcode/unsupported_languages.hpp"

namespace millfield::gcode {
namespace {

constexpr std::size_t lines_per_progress_report = 4096;
/// Beside the job's limit, loops may run this many lines for each move that has been made.
constexpr std::size_t loop_lines_per_move = 20;
/// Reading a comment takes long, so it stops once loops have run this many times the program's
/// length.
constexpr std::size_t max_comment_passes = 10;
/// The P and L words of a call have eight digits at most.
constexpr int max_call_word = 99'999'999;

/// The variable of each letter in a G65 call, or 0 for a letter that cannot be one.
constexpr std::array<int, 26> argument_numbers = {1, 2, 3, 7,  8,  9,  0,  11, 4,  5,  6,  0,  13,
                                                  0, 0, 0, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26};

bool is_macro_call(const Word& word) {
    return word.letter == 'G' && word.value == 65;
}

/// Whether an M code ends the program, calls or returns.
bool is_transfer(double m_code) {
    return is_one_of(m_code, {2, 30, 97, 98, 99, 198});
}

/// Whether stripped code has a block-delete slash.
bool is_deletable(std::string_view code) {
    return code.substr(0, code.size() - without_prefix(code).size()).find('/') !=
           std::string_view::npos;
}

/// Whether stripped code is empty, names the program or prints.
bool does_nothing(std::string_view code) {
    return code.empty() || code.front() == ':' || (code.front() == '<' && code.back() == '>') ||
           code.starts_with("DPRNT") || code == "POPEN" || code == "PCLOS";
}

class Runner {
public:
    Runner(const SourceText& source, const ReadContext& context)
        : context_(context),
          dialect_(upper(source.name()).ends_with(".NGC") ? MacroDialect::linuxcnc
                                                          : MacroDialect::fanuc),
          interpreter_(source, context),
          variables_(interpreter_),
          flow_(source, context, variables_) {}

    void run(TranscriptRecorder* recorder) {
        try {
            while (flow_.advance() && !is_past_until()) {
                if (recorder != nullptr && flow_.is_in_main_file()) {
                    run_and_record_line(*recorder);
                } else {
                    run_line();
                }
            }
        } catch (const ParseError& error) {
            const SourceText& source = flow_.program().source();
            const Location where{source.name(), flow_.line()};
            if (const auto message = unsupported_language_message(source, where.line))
                throw InputError(where, *message);
            throw error.at(where);
        }
        interpreter_.finish();
    }

private:
    void warn(const std::string& message) { interpreter_.controller().warn(message); }

    /// Whether the run should stop before the present line. The last line to run may lie in a
    /// subprogram, anywhere in the file, and then counts only once it has run.
    bool is_past_until() {
        if (!context_.until) return false;
        if (has_reached_until_) return true;
        if (!flow_.is_in_main_file()) return false;
        has_reached_until_ = flow_.line() == *context_.until;
        return flow_.call_depth() == 0 && flow_.line() > *context_.until &&
               !is_until_in_subroutine_;
    }

    /// Reports progress, and refuses a program whose loops have run too long.
    void count_line() {
        if (++lines_run_ % lines_per_progress_report != 0) return;
        context_.progress.advance(double{lines_per_progress_report} /
                                  static_cast<double>(flow_.total_lines()));
        const std::size_t loop_lines = context_.job.limits.loop_lines;
        if (lines_run_ > flow_.total_lines() + loop_lines +
                             loop_lines_per_move * context_.writer.path().moves.size()) {
            throw ParseError(
                "loops have run more than {} lines, and {} for each move, which is the limit; look "
                "for one that never ends",
                loop_lines, loop_lines_per_move);
        }
    }

    void run_line() {
        count_line();
        LoadedProgram& program = flow_.program();
        interpreter_.controller().set_line(program.file_number(), flow_.line());
        if (const auto words = program.plain_words(flow_.line())) return run_words(*words);
        const StrippedLine& stripped = program.stripped(flow_.line());
        if (stripped.has_unclosed_comment)
            warn("a comment is not closed, so it runs to the end of its line");
        if (lines_run_ < max_comment_passes * flow_.total_lines() || !flow_.has_jumped()) {
            for (const std::string_view comment : stripped.comments)
                interpreter_.read_comment(comment);
        }
        if (context_.job.block_delete && is_deletable(stripped.code)) return;
        run_code(without_prefix(stripped.code));
    }

    void run_and_record_line(TranscriptRecorder& recorder) {
        const std::uint32_t line = flow_.line();
        const bool is_in_call = flow_.call_depth() > 0;
        const ModalState before = interpreter_.state();
        run_line();
        recorder.record(line, is_in_call, before, interpreter_.state());
    }

    /// Runs a line that is not plain, given as stripped code without its prefix.
    void run_code(std::string_view code) {
        if (does_nothing(code)) return;
        if (code[0] == '%') return run_percent_sign(code);
        if (code[0] == '$') return run_grbl_command(code);
        if (code.find("#<") != std::string_view::npos) dialect_ = MacroDialect::linuxcnc;
        if (const std::optional<Statement> statement = statement_in(code))
            return run_statement(*statement);
        ExpressionParser parser(code, variables_, dialect_);
        if (code.starts_with("IF[") && parser.skip("IF")) {
            if (parser.operand().value_or(0) == 0) return;
            parser.skip("THEN");
        }
        if (parser.skip("GOTO")) return flow_.go_to(std::round(parser.expression().value_or(0)));
        if (parser.skip("M98<")) return call_by_name(parser.rest());
        run_assignments_and_words(parser);
    }

    void run_statement(const Statement& statement) {
        if (statement.is_o_word()) dialect_ = MacroDialect::linuxcnc;
        if (statement.keyword == Keyword::sub && context_.until > flow_.line()) {
            const auto end =
                flow_.program().next_statement(statement.label, flow_.line(), {Keyword::endsub});
            is_until_in_subroutine_ =
                is_until_in_subroutine_ || (end && end->line > context_.until);
        }
        ExpressionParser parser(statement.rest, variables_, dialect_);
        flow_.run(statement, parser);
    }

    /// As in RS274, a variable takes its new value only once the whole line has been read.
    void run_assignments_and_words(ExpressionParser& parser) {
        words_.clear();
        assignments_.clear();
        while (!parser.rest().empty()) {
            if (parser.skip("#")) {
                Variable variable = parser.variable();
                parser.expect("=");
                assignments_.emplace_back(std::move(variable), parser.expression());
            } else if (const std::optional<Word> word = parser.word()) {
                words_.push_back(*word);
            }
        }
        for (const auto& [variable, value] : assignments_) variables_.set(variable, value);
        if (!words_.empty()) run_words(words_);
    }

    void run_words(std::span<const Word> words) {
        if (std::ranges::any_of(words, is_macro_call)) return call_macro(words);
        Block block(words);
        const std::span<const double> codes = block.m_codes();
        const auto transfer = std::ranges::find_if(codes, is_transfer);
        if (transfer == codes.end()) return interpreter_.execute(block);
        // P and L belong to the call, and not to a cycle that is in force.
        if (*transfer > 30) block.accept(letters_in("PLK"));
        interpreter_.execute(block);
        run_transfer(*transfer, block);
    }

    void run_transfer(double code, Block& block) {
        if (code == 2 || code == 30) return end();
        if (code == 99) {
            if (flow_.return_to_caller(block.has('P') ? MacroValue(block.take('P')) : std::nullopt))
                return;
            warn("M99 would run the main program again; it is run once");
            return flow_.end();
        }
        const char count = block.has('K') ? 'K' : 'L';
        const int repeats = block.has(count) ? block.take_whole(count, 0, max_call_word) : 1;
        const int number = block.take_whole('P', 0, max_call_word);
        if (code == 97) return flow_.call_line(number, repeats);
        // Fanuc's P31234 is program 1234 three times, unless there is a program 31234.
        const bool has_packed_repeats =
            number > 9999 && !block.has(count) && !flow_.has_program(std::to_string(number));
        flow_.call_program(std::to_string(has_packed_repeats ? number % 10000 : number),
                           has_packed_repeats ? number / 10000 : repeats, std::nullopt);
    }

    /// Runs M98 <NAME>, given what follows the opening bracket.
    void call_by_name(std::string_view code) {
        const std::string name(take_until(code, '>'));
        const std::optional<double> repeats = code.empty()     ? 1
                                              : code[0] == 'L' ? parse_number(code.substr(1))
                                                               : std::nullopt;
        if (!repeats || *repeats < 0 || *repeats > max_call_word)
            throw ParseError("only an L word may follow the subprogram's name; remove the rest");
        flow_.call_program(name, static_cast<int>(*repeats), std::nullopt);
    }

    /// Runs G65, whose words are arguments and do not mean what they do in a block.
    void call_macro(std::span<const Word> words) {
        Variables::Arguments arguments;
        std::vector<Word> call_words;
        for (const Word& word : words) {
            const int number = is_letter(word.letter) ? argument_numbers[word.letter - 'A'] : 0;
            if (number == 0 && word.letter != 'G') call_words.push_back(word);
            if (word.letter == 'G' && !is_macro_call(word))
                throw ParseError("G65 must be the line's only G code; divide the line");
            if (number != 0 && arguments[number])
                throw ParseError("the call has two {} words; use each letter once", word.letter);
            if (number != 0) arguments[number] = word.value;
        }
        Block block(call_words);
        flow_.call_program(std::to_string(block.take_whole('P', 0, max_call_word)),
                           block.has('L') ? block.take_whole('L', 0, max_call_word) : 1, arguments);
    }

    /// A % before the first move opens the program, and another after it then ends it.
    void run_percent_sign(std::string_view code) {
        if (code != "%" || flow_.call_depth() > 0) return;
        if (is_opened_by_percent_ && interpreter_.has_moved()) return end();
        is_opened_by_percent_ = !interpreter_.has_moved();
    }

    void run_grbl_command(std::string_view code) {
        if (code.starts_with("$J"))
            throw ParseError("a jog is not part of a program; write it as G1");
        if (code != "$H") return warn("Grbl's $ commands are taken to move nothing");
        const Word home{28, 'G', false};
        run_words({&home, 1});
    }

    /// Ends the program, and warns of moves that follow in the text but belong to no subprogram.
    void end() {
        flow_.end();
        const SourceText& source = flow_.program().source();
        for (std::uint32_t line = flow_.line() + 1;
             !flow_.has_jumped() && line <= source.line_count(); ++line) {
            const std::string code = strip_line(source.line(line)).code;
            if (without_prefix(code).starts_with('O')) return;
            if (code.find_first_of("XYZ") == std::string::npos) continue;
            return warn(fmt::format(
                "the program ends here, so the moves from line {} on are not run", line));
        }
    }

    const ReadContext& context_;
    /// It becomes LinuxCNC's at the first o-word or named variable.
    MacroDialect dialect_;
    Interpreter interpreter_;
    Variables variables_;
    ProgramFlow flow_;
    /// The words and assignments of the present line. They are members so that their memory is
    /// reused.
    std::vector<Word> words_;
    std::vector<std::pair<Variable, MacroValue>> assignments_;
    std::size_t lines_run_ = 0;
    bool is_opened_by_percent_ = false;
    bool has_reached_until_ = false;
    /// Whether the last line to run lies in an o-word subroutine whose definition has been passed.
    bool is_until_in_subroutine_ = false;
};

}  // namespace

void run_program(const SourceText& source, const ReadContext& context,
                 TranscriptRecorder* recorder) {
    Runner(source, context).run(recorder);
}

}  // namespace millfield::gcode
