#include "nc/gcode/runner.hpp"

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"
#include "nc/gcode/flow.hpp"
#include "nc/gcode/unsupported_languages.hpp"

namespace millfield::gcode {
namespace {

constexpr std::size_t lines_per_report = 4096;
constexpr std::size_t lines_per_move = 20;
constexpr int most_repeats = 99'999'999;

/// The variable of each letter in a G65 call, or 0 for a letter that cannot be one.
constexpr std::array<int, 26> argument_numbers = {1, 2, 3, 7,  8,  9,  0,  11, 4,  5,  6,  0,  13,
                                                  0, 0, 0, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26};

bool is_macro_call(const Word& word) {
    return word.letter == 'G' && word.value == 65;
}

bool is_transfer(double m_code) {
    return m_code == 2 || m_code == 30 || m_code == 97 || m_code == 98 || m_code == 99 ||
           m_code == 198;
}

/// Runs the lines that Flow chooses: it works out their values, and hands their words to the
/// control.
class Runner {
public:
    Runner(SourceText file, const ReadContext& reading)
        : reading_(reading),
          dialect_(upper(file.name()).ends_with(".NGC") ? Dialect::linuxcnc : Dialect::fanuc),
          control_(reading, file.text()),
          variables_(control_),
          flow_(std::move(file), reading, variables_) {
        if (reading.transcript != nullptr)
            scribe_.emplace(*reading.transcript, flow_.source().tape().line_count());
    }

    void run() {
        try {
            while (flow_.advance() && !is_past_until()) {
                if (scribe_ && flow_.in_main_file()) {
                    run_and_note_line(*scribe_);
                } else {
                    run_line();
                }
            }
        } catch (const ParseError& fault) {
            const std::optional<std::string> foreign =
                refusal_by_name(flow_.source().tape(), flow_.line());
            throw InputError({flow_.source().name(), flow_.line()}, foreign.value_or(fault.what()));
        }
        control_.finish();
    }

private:
    /// A line within a subprogram may lie anywhere in the file, so it counts only once it has run.
    bool is_past_until() {
        if (!reading_.until) return false;
        if (reached_until_) return true;
        if (!flow_.in_main_file()) return false;
        reached_until_ = flow_.line() == *reading_.until;
        return flow_.depth() == 0 && flow_.line() > *reading_.until && !until_in_subroutine_;
    }

    void count_line() {
        if (++lines_run_ % lines_per_report != 0) return;
        reading_.progress.advance(double{lines_per_report} /
                                  static_cast<double>(flow_.line_count()));
        const std::size_t loop_lines = reading_.job.limits.loop_lines;
        if (lines_run_ > flow_.line_count() + loop_lines +
                             lines_per_move * reading_.writer.path().moves.size()) {
            throw ParseError(
                "loops have run more than {} lines, and {} for each move, which is the limit; look "
                "for one that never ends",
                loop_lines, lines_per_move);
        }
    }

    void run_line() {
        count_line();
        control_.locate(flow_.source().number, flow_.line());
        const Line line = flow_.source().tape().line(flow_.line());
        if (line.plain) return run_words(line.words);
        const StrippedLine& stripped = flow_.source().stripped(flow_.line());
        if (stripped.has_unclosed_comment)
            control_.warn("a comment is not closed, so it runs to the end of its line");
        // Reading a comment takes long, so those in a loop are left once it is well under way.
        if (lines_run_ < 10 * flow_.line_count() || !flow_.has_jumped()) {
            for (const std::string_view comment : stripped.comments) control_.read_comment(comment);
        }
        if (reading_.job.block_delete && is_deletable(stripped.code)) return;
        run_code(without_prefix(stripped.code));
    }

    void run_and_note_line(Scribe& scribe) {
        const std::uint32_t line = flow_.line();
        const std::string_view text = flow_.source().tape().line(line).text;
        const bool called = flow_.depth() > 0;
        const Stance before = control_.stance();
        run_line();
        scribe.note(line, text, called, before, control_.stance());
    }

    static bool is_deletable(std::string_view code) {
        return code.substr(0, code.size() - without_prefix(code).size()).find('/') !=
               std::string_view::npos;
    }

    void run_code(std::string_view code) {
        if (code.empty() || code[0] == ':' || code.starts_with("DPRNT") || code == "POPEN" ||
            code == "PCLOS")
            return;
        if (code.front() == '<' && code.back() == '>') return;
        if (code[0] == '%') return pass_tape_mark(code);
        if (code[0] == '$') return run_grbl_command(code);
        if (code.find("#<") != std::string_view::npos) dialect_ = Dialect::linuxcnc;
        if (const std::optional<Statement> statement = statement_in(code))
            return run_statement(*statement);
        Parser parser(code, variables_, dialect_);
        if (code.starts_with("IF[") && parser.skip("IF")) {
            if (parser.operand().value_or(0) == 0) return;
            parser.skip("THEN");
        }
        if (parser.skip("GOTO")) return flow_.go_to(std::round(parser.expression().value_or(0)));
        if (parser.skip("M98<")) return call_by_name(parser.rest());
        run_assignments_and_words(parser);
    }

    void run_statement(const Statement& statement) {
        if (!statement.label.starts_with("DO ")) dialect_ = Dialect::linuxcnc;
        if (statement.keyword == Keyword::sub && reading_.until > flow_.line()) {
            const auto end = flow_.source().next(statement.label, flow_.line(), {Keyword::endsub});
            until_in_subroutine_ = until_in_subroutine_ || (end && end->line > reading_.until);
        }
        Parser parser(statement.rest, variables_, dialect_);
        flow_.run(statement, parser);
    }

    /// As in RS274, a variable takes its new value only once the whole line has been read.
    void run_assignments_and_words(Parser& parser) {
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
        if (transfer == codes.end()) return control_.execute(block);
        // P and L belong to the call, and not to a cycle that is in force.
        if (*transfer > 30) block.accept(letters_in("PLK"));
        control_.execute(block);
        run_transfer(*transfer, block);
    }

    void run_transfer(double code, Block& block) {
        if (code == 2 || code == 30) return end();
        if (code == 99) {
            if (flow_.return_to_caller(block.has('P') ? Value(block.take('P')) : std::nullopt))
                return;
            control_.warn("M99 would run the main program again; it is run once");
            return flow_.end();
        }
        const char count = block.has('K') ? 'K' : 'L';
        const int repeats = block.has(count) ? block.take_whole(count, 0, most_repeats) : 1;
        const int number = block.take_whole('P', 0, most_repeats);
        if (code == 97) return flow_.call_block(number, repeats);
        // Fanuc's P31234 is program 1234 three times, unless there is a program 31234.
        const bool packed =
            number > 9999 && !block.has(count) && !flow_.has_program(std::to_string(number));
        flow_.call_program(std::to_string(packed ? number % 10000 : number),
                           packed ? number / 10000 : repeats, std::nullopt);
    }

    void call_by_name(std::string_view code) {
        const std::string name(take_until(code, '>'));
        const std::optional<double> repeats = code.empty()     ? 1
                                              : code[0] == 'L' ? parse_number(code.substr(1))
                                                               : std::nullopt;
        if (!repeats || *repeats < 0 || *repeats > most_repeats)
            throw ParseError("only an L word may follow the subprogram's name; remove the rest");
        flow_.call_program(name, static_cast<int>(*repeats), std::nullopt);
    }

    void call_macro(std::span<const Word> words) {
        Variables::Arguments arguments;
        std::vector<Word> own;
        for (const Word& word : words) {
            const int number = is_letter(word.letter) ? argument_numbers[word.letter - 'A'] : 0;
            if (number == 0 && word.letter != 'G') own.push_back(word);
            if (word.letter == 'G' && !is_macro_call(word))
                throw ParseError("G65 must be the line's only G code; divide the line");
            if (number != 0 && arguments[number])
                throw ParseError("the call has two {} words; use each letter once", word.letter);
            if (number != 0) arguments[number] = word.value;
        }
        Block block(own);
        flow_.call_program(std::to_string(block.take_whole('P', 0, most_repeats)),
                           block.has('L') ? block.take_whole('L', 0, most_repeats) : 1, arguments);
    }

    void pass_tape_mark(std::string_view code) {
        if (code != "%" || flow_.depth() > 0) return;
        if (tape_opened_ && control_.has_moved()) return end();
        tape_opened_ = !control_.has_moved();
    }

    void run_grbl_command(std::string_view code) {
        if (code.starts_with("$J"))
            throw ParseError("a jog is not part of a program; write it as G1");
        if (code != "$H") return control_.warn("Grbl's $ commands are taken to move nothing");
        const Word home{28, 'G', false};
        run_words({&home, 1});
    }

    void end() {
        flow_.end();
        Tape& tape = flow_.source().tape();
        for (std::uint32_t line = flow_.line() + 1;
             !flow_.has_jumped() && line <= tape.line_count(); ++line) {
            const std::string code = strip_line(tape.line(line).text).code;
            if (without_prefix(code).starts_with('O')) return;
            if (code.find_first_of("XYZ") == std::string::npos) continue;
            return control_.warn(fmt::format(
                "the program ends here, so the moves from line {} on are not run", line));
        }
    }

    const ReadContext& reading_;
    Dialect dialect_;
    Interpreter control_;
    Variables variables_;
    Flow flow_;
    std::optional<Scribe> scribe_;
    std::vector<Word> words_;
    std::vector<std::pair<Variable, Value>> assignments_;
    std::size_t lines_run_ = 0;
    bool tape_opened_ = false;
    bool reached_until_ = false;
    bool until_in_subroutine_ = false;
};

}  // namespace

void run_program(SourceText file, const ReadContext& reading) {
    Runner(std::move(file), reading).run();
}

}  // namespace millfield::gcode
