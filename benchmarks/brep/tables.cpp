#include "benchmarks/brep/tables.hpp"

#include <fmt/core.h>

namespace millfield::brep {
namespace {

using bench::Chart;
using bench::Entry;
using bench::Sheet;

std::vector<Entry> attempt_row(const Attempt& attempt) {
    const Cost last = attempt.run.records.empty() ? Cost() : attempt.run.records.back();
    return {attempt.method.name(),
            Entry(std::ceil(attempt.limit_s), 0),
            name_of(attempt.run.ending),
            last.moves,
            last.cpu_s,
            attempt.milestones.empty() ? "" : attempt.milestones.rbegin()->second.verdict(),
            attempt.reach().moves};
}

Sheet methods_sheet(const Contest& contest) {
    Sheet sheet{
        "CPU time on one thread. The last row is the best, and is used below.",
        {"Method", "Limit (s)", "Ending", "Moves", "Time (s)", "Last solid", "Right up to"}};
    for (const Attempt& heat : contest.heats) sheet.rows.push_back(attempt_row(heat));
    sheet.rows.push_back(attempt_row(contest.final));
    return sheet;
}

Sheet cost_sheet(const Attempt& final) {
    Sheet sheet{
        "CPU time on one thread, and the rise of the peak memory. The ratio is to our first run.",
        {"Moves", "Open CASCADE (s)", "Millfield (ms)", "Again (ms)", "Ratio", "Open CASCADE (MB)",
         "Millfield (MB)", "Solid"}};
    for (const auto& [index, milestone] : final.milestones) {
        const Cost& theirs = milestone.theirs;
        const Cost& ours = milestone.ours.first;
        sheet.rows.push_back({theirs.moves, theirs.cpu_s, 1000 * ours.cpu_s,
                              1000 * milestone.ours.again_cpu_s, theirs.cpu_s / ours.cpu_s,
                              Entry(theirs.peak_mb, 1), Entry(ours.peak_mb, 1),
                              milestone.verdict()});
    }
    return sheet;
}

std::string disputes_text(const Disputes& disputes) {
    if (disputes.count() == 0) return "none";
    return fmt::format("{} lost by Open CASCADE, {} by Millfield", disputes.theirs_wrong,
                       disputes.ours_wrong);
}

std::vector<Entry> section_cells(const Outcome<SectionCheck>& sections) {
    if (sections.ending != Ending::finished) return {name_of(sections.ending), "", ""};
    if (sections.records.empty() || sections.records.front().circles == 0) return {0, "", ""};
    const SectionCheck& check = sections.records.front();
    return {check.circles, Entry(check.worst_deg, 5), disputes_text(check.disputes)};
}

Sheet agreement_sheet(const Attempt& final) {
    Sheet sheet{"Valid solids only. Brute force decides each dispute.",
                {"Moves", "Faces", "Points", "Worst (µm)", "Points in dispute", "Volume (%)",
                 "Circles", "Worst (°)", "Arcs in dispute"}};
    for (const auto& [index, milestone] : final.milestones) {
        if (milestone.solid.records.empty()) continue;
        const SolidCheck& check = milestone.solid.records.front();
        if (!check.is_valid) continue;
        const Entry worst =
            std::isinf(check.worst_distance) ? "a miss" : Entry(1000 * check.worst_distance, 5);
        std::vector<Entry> row{milestone.theirs.moves,
                               check.faces,
                               check.points,
                               worst,
                               disputes_text(check.point_disputes),
                               Entry(100 * check.volume_difference, 4)};
        std::ranges::move(section_cells(milestone.sections), std::back_inserter(row));
        sheet.rows.push_back(std::move(row));
    }
    return sheet;
}

Chart growth_chart(std::string title, bench::ChartAxis up, const Attempt& final,
                   double Cost::* measure) {
    bench::ChartSeries theirs{"Open CASCADE"};
    bench::ChartSeries ours{"Millfield"};
    bench::ChartSeries failed{"Open CASCADE, not right", {}, bench::Trace::dots};
    for (const auto& [index, milestone] : final.milestones) {
        const auto moves = static_cast<double>(milestone.theirs.moves);
        (milestone.agrees() ? theirs : failed)
            .points.emplace_back(moves, milestone.theirs.*measure);
        ours.points.emplace_back(moves, milestone.ours.first.*measure);
    }
    Chart chart{std::move(title), {"Moves", true}, std::move(up), {ours, theirs}};
    if (!failed.points.empty()) chart.series.push_back(failed);
    return chart;
}

}  // namespace

void publish(const std::string& job, const Contest& contest, const bench::Results& results) {
    const std::string stem = "brep-" + job;
    const std::string title = "The " + job + " against Open CASCADE: ";
    results.add(stem + "-methods", title + "methods", methods_sheet(contest));
    if (contest.final.milestones.empty()) return;
    results.add(stem + "-cost", title + "cost", cost_sheet(contest.final));
    results.add(stem + "-time",
                growth_chart(title + "time", {"CPU time (s)", true}, contest.final, &Cost::cpu_s));
    results.add(stem + "-memory", growth_chart(title + "memory", {"Peak memory (MB)"},
                                               contest.final, &Cost::peak_mb));
    results.add(stem + "-agreement", title + "agreement", agreement_sheet(contest.final));
}

}  // namespace millfield::brep
