#include "app/reports/verify/verify_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "app/reports/remedies.hpp"
#include "app/reports/wording.hpp"

namespace millfield {
std::string VerifyReport::headline() const {
    static constexpr std::array<std::array<const char*, 2>, 4> nouns = {
        {{"collision", "collisions"},
         {"near miss", "near misses"},
         {"gouge", "gouges"},
         {"region of excess", "regions of excess"}}};
    std::array<std::size_t, nouns.size()> counts{};
    for (const Finding& finding : verdict.collisions.findings) ++counts[finding.near_miss ? 1 : 0];
    for (const Finding& finding : verdict.comparison.findings)
        ++counts[finding.kind == FindingKind::gouge ? 2 : 3];
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < nouns.size(); ++i) {
        if (counts[i] > 0) parts.push_back(counted(counts[i], nouns[i][0], nouns[i][1]));
    }
    if (parts.empty()) return "No findings";
    return fmt::format(
        "{}{}",
        verdict.collisions.truncated_kinds.empty() && !verdict.collisions.near_misses_truncated
            ? ""
            : "At least ",
        fmt::join(parts, ", "));
}

std::vector<LabelledText> VerifyReport::scope() const {
    const Job& description = job.description;
    const CollisionRules& rules = verdict.setup.rules;
    const char* rapids = description.saved             ? "as saved"
                         : description.machine.dog_leg ? "as dog-legs"
                                                       : "straight";
    const auto start_unknown =
        static_cast<std::size_t>(std::ranges::count(job.path.moves, true, &Move::start_unknown));
    std::vector<LabelledText> facts = {
        {"Checked",
         fmt::format("{} against the stock and {}, with rapids {}",
                     counted(job.path.moves.size() - start_unknown, "move", "moves"),
                     counted(verdict.setup.fixtures->size(), "fixture", "fixtures"), rapids)},
        {"Left out",
         counted(start_unknown, "move whose start is unknown", "moves whose start is unknown")},
        {"Collisions",
         fmt::format("Any overlap {:.3g} mm thick is found, and one under {:.3g} mm is touching",
                     rules.guaranteed_overlap(), rules.graze)}};
    if (rules.clearance > 0)
        facts.push_back({"Clearance", fmt::format("{:g} mm", rules.clearance)});
    if (!verdict.setup.design || !description.inspection.part) return facts;
    facts.push_back(
        {"Design", fmt::format("{}, {} triangles", description.inspection.part->file.string(),
                               verdict.setup.design->mesh.triangle_count())});
    facts.push_back(
        {"Tolerance", fmt::format("{:g} mm. Any fault that passes it by {:.3g} mm is found",
                                  verdict.setup.design->tolerance, verdict.comparison.resolution)});
    return facts;
}

std::vector<std::string> VerifyReport::notes() const {
    std::vector<std::string> texts;
    texts.reserve(verdict.caveats.size());
    for (const Caveat& caveat : verdict.caveats)
        texts.push_back(caveat.text + options_for(caveat.remedies));
    return texts;
}

std::string length_text(std::optional<double> length) {
    return length ? fmt::format("{:.2f}", *length) : "-";
}

}  // namespace millfield
