#include "benchmarks/brep/tables.hpp"

#include <fmt/core.h>

namespace millfield::brep {
namespace {

using bench::Chart;
using bench::ResultTable;
using bench::TableCell;

std::vector<TableCell> method_row(const MethodRun& run) {
    const CutCost last = run.timings.records.empty() ? CutCost() : run.timings.records.back();
    return {run.method.name(),
            TableCell(std::ceil(run.limit_s), 0),
            name_of(run.timings.exit),
            last.moves,
            last.cpu_s,
            run.solids.empty() ? "" : run.solids.rbegin()->second.verdict(),
            run.last_agreeing().moves};
}

ResultTable methods_table(const MethodSearch& search) {
    ResultTable table{
        "CPU time on one thread. The last row is the best method, run in full.",
        {"Method", "Limit (s)", "Ending", "Moves", "Time (s)", "Last solid", "Right up to"}};
    for (const MethodRun& other : search.others) table.rows.push_back(method_row(other));
    table.rows.push_back(method_row(search.best));
    return table;
}

ResultTable cost_table(const MethodRun& best) {
    ResultTable table{
        "CPU time on one thread, and the rise of the peak memory. The ratio is to our first run.",
        {"Moves", "Open CASCADE (s)", "Millfield (ms)", "Again (ms)", "Ratio", "Open CASCADE (MB)",
         "Millfield (MB)", "Solid"}};
    for (const auto& [index, checked] : best.solids) {
        const CutCost& theirs = checked.theirs;
        const CutCost& ours = checked.ours.first;
        table.rows.push_back({theirs.moves, theirs.cpu_s, 1000 * ours.cpu_s,
                              1000 * checked.ours.again_cpu_s, theirs.cpu_s / ours.cpu_s,
                              TableCell(theirs.peak_mb, 1), TableCell(ours.peak_mb, 1),
                              checked.verdict()});
    }
    return table;
}

std::string disagreements_text(const Disagreements& disagreements) {
    if (disagreements.count() == 0) return "none";
    return fmt::format("{} lost by Open CASCADE, {} by Millfield", disagreements.theirs_wrong,
                       disagreements.ours_wrong);
}

std::vector<TableCell> section_cells(const ChildResult<SectionCheck>& sections) {
    if (sections.exit != ExitKind::finished) return {name_of(sections.exit), "", ""};
    if (sections.records.empty() || sections.records.front().circles == 0) return {0, "", ""};
    const SectionCheck& check = sections.records.front();
    return {check.circles, TableCell(check.worst_deg, 5), disagreements_text(check.disagreements)};
}

ResultTable agreement_table(const MethodRun& best) {
    ResultTable table{"Valid solids only. Brute force decides each dispute.",
                      {"Moves", "Faces", "Points", "Worst (µm)", "Points in dispute", "Volume (%)",
                       "Circles", "Worst (°)", "Arcs in dispute"}};
    for (const auto& [index, checked] : best.solids) {
        if (checked.solid.records.empty()) continue;
        const SolidCheck& check = checked.solid.records.front();
        if (!check.is_valid) continue;
        const TableCell worst =
            std::isinf(check.worst_distance) ? "a miss" : TableCell(1000 * check.worst_distance, 5);
        std::vector<TableCell> row{checked.theirs.moves,
                                   check.faces,
                                   check.points,
                                   worst,
                                   disagreements_text(check.point_disagreements),
                                   TableCell(100 * check.volume_difference, 4)};
        std::ranges::move(section_cells(checked.sections), std::back_inserter(row));
        table.rows.push_back(std::move(row));
    }
    return table;
}

Chart growth_chart(std::string title, bench::ChartAxis up, const MethodRun& best,
                   double CutCost::* measure) {
    bench::ChartSeries theirs{"Open CASCADE"};
    bench::ChartSeries ours{"Millfield"};
    bench::ChartSeries failed{"Open CASCADE, not right", {}, bench::SeriesStyle::dots};
    for (const auto& [index, checked] : best.solids) {
        const auto moves = static_cast<double>(checked.theirs.moves);
        (checked.agrees() ? theirs : failed).points.emplace_back(moves, checked.theirs.*measure);
        ours.points.emplace_back(moves, checked.ours.first.*measure);
    }
    Chart chart{std::move(title), {"Moves", true}, std::move(up), {ours, theirs}};
    if (!failed.points.empty()) chart.series.push_back(failed);
    return chart;
}

}  // namespace

void write_results(const std::string& job, const MethodSearch& search,
                   const bench::ResultWriter& results) {
    const std::string stem = "brep-" + job;
    const std::string title = "The " + job + " against Open CASCADE: ";
    results.add(stem + "-methods", title + "methods", methods_table(search));
    if (search.best.solids.empty()) return;
    results.add(stem + "-cost", title + "cost", cost_table(search.best));
    results.add(stem + "-time",
                growth_chart(title + "time", {"CPU time (s)", true}, search.best, &CutCost::cpu_s));
    results.add(stem + "-memory", growth_chart(title + "memory", {"Peak memory (MB)"}, search.best,
                                               &CutCost::peak_mb));
    results.add(stem + "-agreement", title + "agreement", agreement_table(search.best));
}

}  // namespace millfield::brep
