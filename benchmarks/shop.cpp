// The time of every command on every kind of everyday job.

#include <fmt/core.h>

#include "benchmarks/benchmarks.hpp"
#include "tests/support/shop_jobs.hpp"

namespace millfield::bench {
namespace {

/// A run is stopped after this long, so that a few slow ones do not make the benchmark endless.
constexpr unsigned limit_s = 10;
/// Commands that work at every station, or on every triangle, get a job of this fraction.
constexpr double small_scale = 0.1;

std::vector<TableCell> time_commands(const Harness& harness, const test::ShopJob& job) {
    const double scale = harness.unless_quick(1.0, 0.005);
    const std::string full = job.write(harness.scratch("shop"), scale);
    const std::string small = job.write(harness.scratch("small-shop"), small_scale * scale);
    const auto file = [&](const char* name) { return harness.scratch(name).string(); };
    const std::vector<std::vector<std::string>> commands = {
        {"simulate", full, "-o", file("part.png")},
        {"verify", full},
        {"simulate", small, "-o", file("part.stl")},
        {"engage", small, "-o", file("zones.csv"), "--moves", file("moves.csv")},
        {"forces", small, "-o", file("forces.csv")},
        {"optimize", small, "-o", file("new.nc"), "--max-force", "600", "--max-feed", "5000"}};
    const PreparedJob prepared = prepared_job_of(full);
    std::vector<TableCell> row = {job.name, prepared.path.moves.size()};
    for (const std::vector<std::string>& command : commands) {
        // A file that is run twice has no one rewriting.
        if (command[0] == "optimize" && prepared.description.programs.size() > 1) {
            row.emplace_back("");
            continue;
        }
        const ProcessCost cost = harness.run(command, limit_s);
        row.push_back(cost.was_stopped ? TableCell(fmt::format("over {}", limit_s))
                                       : TableCell(cost.seconds, 2));
    }
    return row;
}

}  // namespace

void measure_shop(Harness& harness) {
    ResultTable table{
        "Seconds for the whole process, in one run each. The picture, with its volume, and "
        "`verify` "
        "are of the whole job, and the other commands of a tenth of its features or passes. "
        "`engage` "
        "writes zones and moves. `tests/support/shop_jobs.cpp` describes the jobs.",
        {"Job", "Moves", "Picture", "`verify`", "STL", "`engage`", "`forces`", "`optimize`"}};
    for (const test::ShopJob& job : test::shop_jobs())
        table.rows.push_back(time_commands(harness, job));
    harness.add("shop", "Shop", table);
}

}  // namespace millfield::bench
