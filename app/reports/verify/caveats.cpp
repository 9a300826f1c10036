#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "analysis/collisions/tool_assembly.hpp"
#include "app/reports/verify/verify_report.hpp"
#include "core/model/setup.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

using Caveats = std::vector<std::string>;

void add_tool_caveats(const std::vector<ToolLengthCheck>& fits, Caveats& caveats) {
    const auto add = [&](const char* caveat, bool (*applies)(const ToolLengthCheck&)) {
        std::vector<int> numbers;
        for (const ToolLengthCheck& fit : fits) {
            if (applies(fit)) numbers.push_back(fit.tool.number);
        }
        if (!numbers.empty())
            caveats.push_back(fmt::format("{}, for T{}", caveat, fmt::join(numbers, ", T")));
    };
    add("No flute_length is given, so no shank is checked", [](const ToolLengthCheck& fit) {
        return !fit.tool.flute_length && fit.least.flute_length;
    });
    add("No holder is given, so none is checked",
        [](const ToolLengthCheck& fit) { return fit.tool.holder.empty() && !fit.tool.length; });
    add("No holder is given, so only one as wide as the shank is checked",
        [](const ToolLengthCheck& fit) { return fit.tool.holder.empty() && fit.tool.length; });
    add("No length is given, so the holder is not checked", [](const ToolLengthCheck& fit) {
        return !fit.tool.holder.empty() && !has_known_stick_out(fit.tool);
    });
    add("Shorter lengths may clear too, but would take long to prove",
        [](const ToolLengthCheck& fit) { return !fit.least.are_minimal; });
}

void add_move_caveats(const PreparedJob& work, Caveats& caveats) {
    const Toolpath& path = work.path;
    std::set<int> undefined;
    std::optional<std::size_t> blind;
    for (std::size_t i = 1; i < path.moves.size(); ++i) {
        const Move& move = path.moves[i];
        if (!move.start_unknown && !path.setting_of(i).cutter)
            undefined.insert(path.setting_of(i).tool);
        if (!blind && move.start_unknown && !path.moves[i - 1].start_unknown &&
            grown(work.blank.bounds(), -skin).contains(move.end))
            blind = i;
    }
    if (!undefined.empty()) {
        caveats.push_back(
            fmt::format("The tool is not defined, so its rapids are not checked, for T{}",
                        fmt::join(undefined, ", T")));
    }
    if (blind) {
        caveats.push_back(fmt::format(
            "Line {} takes the tool an unknown way from within the stock, and is not checked; give "
            "the machine's zero, or retract first",
            path.moves[*blind].line));
    }
}

void add_limit_caveats(const Verdict& verdict, Caveats& caveats) {
    const auto add = [&](std::string_view sought) {
        caveats.push_back(fmt::format(
            "The search for {} ended at {} findings, so later moves may have more; mend these and "
            "verify again",
            sought, verdict.rules.max_findings_per_kind));
    };
    for (const FindingKind kind : verdict.collisions.truncated_kinds)
        add(fmt::format("'{}'", name_of(kind)));
    if (verdict.collisions.near_misses_truncated) add("near misses");
}

/// No program can make a design that does not lie within the stock.
bool outgrows_stock(const Design& design, const Workpiece& blank) {
    return !grown(blank.bounds(), design.tolerance).contains(design.mesh.bounds());
}

}  // namespace

std::vector<std::string> caveats_of(const Job& job, const PreparedJob& work,
                                    const Verdict& verdict) {
    Caveats caveats;
    add_limit_caveats(verdict, caveats);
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
    add_move_caveats(work, caveats);
    add_tool_caveats(fits_of(work, verdict), caveats);
    return caveats;
}

}  // namespace millfield
