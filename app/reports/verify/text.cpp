#include <fmt/core.h>

#include "app/reports/verify/excerpts.hpp"
#include "app/reports/wording.hpp"
#include "io/text/safe_text.hpp"

namespace millfield {
namespace {

std::string findings_text(const Audit& audit) {
    const Digest digest = digest_of(audit.verdict.findings());
    Excerpts excerpts(audit);
    std::string text;
    for (const Incident& incident : digest.listed) {
        const Finding& worst = incident.worst;
        const Location where =
            worst.line == 0 ? Location{audit.name} : location_of(worst, audit.milled.programs);
        text += printable(
            compiler_style(where, worst.near_miss ? "warning" : "error", sentence_of(incident)));
        text += '\n';
        for (const NumberedLine& line : excerpts.around(worst, 0))
            text += fmt::format("{:>7} | {}\n", line.number, line.text);
    }
    if (digest.unlisted > 0) {
        text += printable(compiler_style({audit.name}, "note",
                                         counted(digest.unlisted, "more finding", "more findings") +
                                             " of these kinds; --json lists them all"));
        text += '\n';
    }
    return text;
}

std::string tools_text(const std::vector<ToolFit>& tools) {
    if (tools.empty()) return "";
    constexpr const char* row = "{:<6}{:<24}{:>8}{:>8}{:>11}{:>8}{}\n";
    std::string text = fmt::format(row, "Tool", "", "Flutes", "least", "Stick-out", "least", "");
    for (const auto& [tool, flute_length, stick_out, least] : tools) {
        text += fmt::format(
            row, fmt::format("T{}", tool.number), describe(tool), length_text(flute_length),
            length_text(least.flute_length), length_text(stick_out), length_text(least.stick_out),
            least.assumed_holder ? fmt::format("  in a chuck of Ø{:g}", *least.assumed_holder)
                                 : "");
    }
    return text + '\n';
}

}  // namespace

std::string as_text(const Audit& audit) {
    std::string text = findings_text(audit);
    if (!text.empty()) text += '\n';
    text += tools_text(audit.tools());
    std::vector<Fact> facts = audit.scope();
    for (const std::string& caveat : audit.caveats()) facts.push_back({"Note", caveat});
    facts.push_back({"Result", audit.headline()});
    for (const auto& [label, value] : facts) text += labelled(label, printable(value));
    return text;
}

}  // namespace millfield
