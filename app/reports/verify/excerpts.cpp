#include "app/reports/verify/excerpts.hpp"

#include "core/support/text.hpp"
#include "io/text/safe_text.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

constexpr std::size_t max_quoted_bytes = 160;

/// A pipe cannot be read twice, and a file that has gone is no reason to hold back the findings.
std::optional<SourceText> load_if_possible(const std::filesystem::path& file) {
    std::error_code error;
    if (!std::filesystem::is_regular_file(file, error)) return std::nullopt;
    try {
        return as_utf8(load_text(file));
    } catch (const InputError&) {
        return std::nullopt;
    }
}

std::string shortened(std::string_view line) {
    while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
    return printable(line.substr(0, max_quoted_bytes)) +
           (line.size() > max_quoted_bytes ? "..." : "");
}

}  // namespace

std::vector<NumberedLine> Excerpts::around(const Finding& finding, std::uint32_t context) {
    // The programs of a saved workpiece may have changed since.
    const std::vector<std::string>& programs = report_.job.path.programs;
    if (report_.job.description.saved || finding.line == 0 || finding.program >= programs.size())
        return {};
    const auto [entry, is_new] = listings_.try_emplace(finding.program);
    std::optional<SourceText>& listing = entry->second;
    if (is_new) listing = load_if_possible(programs[finding.program]);
    if (!listing) return {};
    std::vector<NumberedLine> lines;
    const std::uint32_t last = std::min(finding.line + context, listing->line_count());
    for (std::uint32_t line = std::max(finding.line, context + 1) - context; line <= last; ++line)
        lines.push_back({line, shortened(listing->line(line))});
    return lines;
}

}  // namespace millfield
