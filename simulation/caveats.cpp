#include "simulation/caveats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "analysis/collisions/tool_assembly.hpp"
#include "sdf/tolerance.hpp"

namespace millfield {
namespace {

using Caveats = std::vector<Caveat>;

void add_limit_caveats(const Verdict& verdict, Caveats& caveats) {
    const auto add = [&](std::string_view sought) {
        caveats.push_back({fmt::format(
            "The search for {} ended at {} findings, so later moves may have more; mend these and "
            "verify again",
            sought, verdict.setup.rules.max_findings_per_kind)});
    };
    for (const FindingKind kind : verdict.collisions.truncated_kinds)
        add(fmt::format("'{}'", name_of(kind)));
    if (verdict.collisions.near_misses_truncated) add("near misses");
}

void add_job_caveats(const PreparedJob& job, const Design* design, Caveats& caveats) {
    if (const std::optional<std::uint32_t> until = job.description.until) {
        caveats.push_back(
            {fmt::format("Nothing after line {} is checked{}", *until,
                         design != nullptr ? ", nor is excess, as the part is not finished" : "")});
    }
    if (job.description.saved) {
        caveats.push_back(
            {"A saved workpiece holds no fixtures and no program text, and only its last operation "
             "is checked for collisions; verify the job that made it"});
    } else if (job.has_guessed_stock()) {
        caveats.push_back({"The stock's place is a guess, and so is what hits it; give the stock",
                           {{Parameter::stock}}});
    }
    if (design == nullptr) {
        caveats.push_back({"No design is given, so gouges and excess are not checked"});
    } else if (!grown(job.blank.bounds(), design->tolerance).contains(design->mesh.bounds())) {
        caveats.push_back({"The design reaches outside the stock; check its origin and its units"});
    }
}

void add_move_caveats(const PreparedJob& job, Caveats& caveats) {
    const Toolpath& path = job.path;
    std::set<int> undefined_tools;
    std::optional<std::size_t> unknown_exit;
    for (std::size_t i = 1; i < path.moves.size(); ++i) {
        const Move& move = path.moves[i];
        if (!move.start_unknown && !path.setting_of(i).cutter)
            undefined_tools.insert(path.setting_of(i).tool);
        if (!unknown_exit && move.start_unknown && !path.moves[i - 1].start_unknown &&
            grown(job.blank.bounds(), -skin).contains(move.end))
            unknown_exit = i;
    }
    if (!undefined_tools.empty()) {
        caveats.push_back(
            {fmt::format("The tool is not defined, so its rapids are not checked, for T{}",
                         fmt::join(undefined_tools, ", T"))});
    }
    if (unknown_exit) {
        caveats.push_back({fmt::format(
            "Line {} takes the tool an unknown way from within the stock, and is not checked; give "
            "the machine's zero, or retract first",
            path.moves[*unknown_exit].line)});
    }
}

void add_tool_caveats(const std::vector<ToolLengthCheck>& checks, Caveats& caveats) {
    using Check = ToolLengthCheck;
    const auto add = [&](const char* text, bool (*applies)(const Check&)) {
        std::vector<int> numbers;
        for (const Check& check : checks) {
            if (applies(check)) numbers.push_back(check.tool.number);
        }
        if (!numbers.empty())
            caveats.push_back({fmt::format("{}, for T{}", text, fmt::join(numbers, ", T"))});
    };
    add("No flute_length is given, so no shank is checked",
        [](const Check& check) { return !check.tool.flute_length && check.least.flute_length; });
    add("No holder is given, so none is checked",
        [](const Check& check) { return check.tool.holder.empty() && !check.tool.length; });
    add("No holder is given, so only one as wide as the shank is checked",
        [](const Check& check) { return check.tool.holder.empty() && check.tool.length; });
    add("No length is given, so the holder is not checked", [](const Check& check) {
        return !check.tool.holder.empty() && !has_known_stick_out(check.tool);
    });
    add("Shorter lengths may clear too, but would take long to prove",
        [](const Check& check) { return !check.least.are_minimal; });
}

}  // namespace

std::vector<Caveat> caveats_of(const PreparedJob& job, const Verdict& verdict) {
    Caveats caveats;
    add_limit_caveats(verdict, caveats);
    add_job_caveats(job, verdict.setup.design.get(), caveats);
    add_move_caveats(job, caveats);
    add_tool_caveats(verdict.tools, caveats);
    return caveats;
}

}  // namespace millfield
