#include "io/job/tool_table.hpp"

#include <map>

#include "core/support/parse_error.hpp"
#include "nc/control/tool_names.hpp"
#include "nc/control/word_address.hpp"

namespace millfield {
namespace {

/// Nothing for a line with no tool, or one with no diameter.
std::optional<Tool> tool_in(std::string_view line, Units units) {
    const StrippedLine stripped = strip_line(line);
    std::map<char, double> words;
    for (std::string_view code = stripped.code; !code.empty();) {
        const char letter = code[0];
        if (!is_letter(letter))
            throw ParseError("a tool is written like T1 P1 D6.35 ;flat end mill");
        code.remove_prefix(1);
        words[letter] = take_word_number(code).value;
    }
    if (words['D'] == 0) return std::nullopt;
    if (!words.contains('T') || !is_tool_number(words['T']))
        throw ParseError("the tool has no whole number; start the line like T1");
    Tool tool;
    tool.number = static_cast<int>(words['T']);
    tool.diameter = std::abs(words['D']);
    if (!stripped.comments.empty()) set_shape_from_name(tool, stripped.comments.back());
    tool = scaled(tool, mm_per(units));
    if (const std::optional<ValidationError> fault = validate(tool))
        throw ParseError("{}", fault->message);
    return tool;
}

}  // namespace

void add_tool_table(Job& job, const SourceText& file, Warnings& warnings) {
    const Units units = job.units.value_or(Units::mm);
    std::uint32_t number = 1;
    for (std::string_view rest = file.text(); !rest.empty(); ++number) {
        try {
            const std::optional<Tool> tool = tool_in(take_until(rest, '\n'), units);
            if (tool && std::ranges::count(job.tools, tool->number, &Tool::number) == 0)
                job.tools.push_back(*tool);
        } catch (const ParseError& fault) {
            throw InputError({file.name(), number}, fault.what());
        }
    }
    warnings.note({file.name()}, fmt::format("diameters are read in {} (see --units), and a tool "
                                             "is flat unless its comment names a shape",
                                             units == Units::mm ? "millimetres" : "inches"));
}

}  // namespace millfield
