#include "app/verify/audit.hpp"

#include "app/wording.hpp"
#include "core/setup.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace millfield {
namespace {

/// As "T1, T4", of the tools for which `lacks` holds.
template <class Lacks>
std::string tools_that(const std::vector<ToolFit>& tools, const Lacks& lacks) {
    std::vector<std::string> names;
    for (const ToolFit& fit : tools) {
        if (lacks(fit)) names.push_back(fmt::format("T{}", fit.tool.number));
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

void add_tool_caveats(const std::vector<ToolFit>& tools, std::vector<std::string>& caveats) {
    const std::string endless = tools_that(
        tools, [](const ToolFit& fit) { return !fit.flute_length && fit.least.flute_length; });
    if (!endless.empty())
        caveats.push_back("No flute_length is given, so no shank is checked, for " + endless);
    const std::string bare =
        tools_that(tools, [](const ToolFit& fit) { return fit.tool.holder.empty(); });
    if (!bare.empty()) caveats.push_back("No holder is given, so none is checked, for " + bare);
    const std::string generous =
        tools_that(tools, [](const ToolFit& fit) { return !fit.least.are_least; });
    if (!generous.empty())
        caveats.push_back("Shorter lengths may clear too, but would take long to prove, for " +
                          generous);
}

/// No program can make a design that does not lie within the stock.
bool outgrows_stock(const Design& design, const Workpiece& blank) {
    const Vec3 margin = Vec3::Constant(design.tolerance);
    return !Box(blank.bounds().min() - margin, blank.bounds().max() + margin)
                .contains(design.mesh.bounds());
}

}  // namespace

std::string Audit::headline() const {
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
    return fmt::format("{}{}", verdict.collisions.cut_short.empty() ? "" : "At least ",
                       fmt::join(parts, ", "));
}

std::vector<Fact> Audit::scope() const {
    const CollisionRules& rules = verdict.rules;
    const char* rapids = job.saved ? "as saved" : job.machine.dog_leg ? "as dog-legs" : "straight";
    std::vector<Fact> facts = {
        {"Checked", fmt::format("{} against the stock and {}, with rapids {}",
                                counted(milled.path.moves.size(), "move", "moves"),
                                counted(fixtures->size(), "fixture", "fixtures"), rapids)},
        {"Collisions",
         fmt::format("Any overlap {:.3g} mm thick is found, and one under {:.3g} mm is touching",
                     rules.sure_graze(), rules.graze)}};
    if (rules.clearance > 0)
        facts.push_back({"Clearance", fmt::format("{:g} mm", rules.clearance)});
    if (!verdict.design || !job.inspection.part) return facts;
    facts.push_back({"Design", fmt::format("{}, {} triangles", job.inspection.part->file.string(),
                                           verdict.design->mesh.triangle_count())});
    facts.push_back(
        {"Tolerance", fmt::format("{:g} mm. Any fault that passes it by {:.3g} mm is found",
                                  verdict.design->tolerance, verdict.comparison.resolution)});
    return facts;
}

std::vector<std::string> caveats_of(const Job& job, const Work& work, const Verdict& verdict) {
    std::vector<std::string> caveats;
    caveats.reserve(verdict.collisions.cut_short.size());
    for (const FindingKind kind : verdict.collisions.cut_short) {
        caveats.push_back(fmt::format(
            "The search for '{}' ended at {} findings, so later moves may have more; mend these "
            "and verify again",
            name_of(kind), verdict.rules.most_of_a_kind));
    }
    if (job.until) {
        caveats.push_back(
            fmt::format("Nothing after line {} is checked{}", *job.until,
                        verdict.design ? ", nor is excess, as the part is not finished" : ""));
    }
    if (job.saved) {
        caveats.emplace_back(
            "A saved workpiece holds no fixtures and no program text, and only its last operation "
            "is checked for collisions; verify the job that made it");
    } else if (is_stock_a_guess(job, work.path)) {
        caveats.emplace_back("The stock's place is a guess, and so is what hits it; give --stock");
    }
    if (!verdict.design) {
        caveats.emplace_back("No design is given, so gouges and excess are not checked");
    } else if (outgrows_stock(*verdict.design, work.blank)) {
        caveats.emplace_back(
            "The design reaches outside the stock; check its origin and its units");
    }
    add_tool_caveats(fits_of(work, verdict), caveats);
    return caveats;
}

std::vector<ToolFit> fits_of(const Work& work, const Verdict& verdict) {
    std::vector<ToolFit> fits;
    for (const ToolLengths& least : verdict.collisions.lengths) {
        const Tool& tool = work.path.cutters[least.cutter];
        const std::optional<double> flutes = tool.flute_length ? tool.flute_length : tool.length;
        fits.push_back(
            {tool, flutes, tool.length || tool.holder.empty() ? tool.length : flutes, least});
    }
    return fits;
}

std::string length_text(std::optional<double> length) {
    return length ? fmt::format("{:.2f}", *length) : "-";
}

}  // namespace millfield
