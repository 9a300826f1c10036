#include "nc/gcode/program.hpp"

#include "nc/fault.hpp"
#include "nc/gcode/interpreter.hpp"
#include "nc/gcode/tape.hpp"
#include "nc/text.hpp"

namespace millfield::gcode {
namespace {

constexpr std::uint32_t lines_per_report = 65536;

std::vector<Word> words_in(std::string_view code) {
    std::vector<Word> words;
    if (code.starts_with('%')) return words;
    if (code.starts_with('/')) code.remove_prefix(1);
    while (!code.empty()) {
        const char letter = code.front();
        if (!is_letter(letter))
            throw Fault("{} is not G-code; remove it or make it a comment", quote(code));
        code.remove_prefix(1);
        words.push_back(take_word(letter, code));
    }
    return words;
}

}  // namespace

void run_program(TextFile file, const Reading& reading) {
    Tape tape(std::move(file));
    const std::string& name = tape.file().name();
    Interpreter interpreter(reading.job, reading.writer.add_program(name, tape.line_count()),
                            reading.writer, reading.warnings);
    const std::uint32_t last =
        std::min(tape.line_count(), reading.until.value_or(tape.line_count()));
    std::vector<Word> words;
    for (std::uint32_t number = 1; number <= last; ++number) {
        if (number % lines_per_report == 0)
            reading.progress.advance(double{lines_per_report} / last);
        try {
            Line line = tape.line(number);
            if (!line.plain) line.words = words = words_in(strip(line.text).code);
            if (!interpreter.execute(Block(line.words), number)) break;
        } catch (const Fault& fault) {
            throw InputError({name, number}, fault.what());
        }
    }
    interpreter.finish();
}

}  // namespace millfield::gcode
