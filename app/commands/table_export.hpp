#pragma once

// Long tables, such as those of `engage` and `forces`, which are computed shard by shard and
// written as they come. `millfield` computes all shards itself, and millfield-mpi shares them out.

#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "app/commands/console.hpp"
#include "core/support/parallel.hpp"
#include "io/csv/table.hpp"

namespace millfield {

/// One shard's text for each file of a TableExport, and then one more: its remarks.
using ShardTexts = std::vector<std::string>;

/// Tables that are ready to be computed and written.
struct TableExport {
    /// Each file, and the table that it holds.
    std::vector<std::filesystem::path> files;
    std::vector<Table> tables;
    /// The files that none of those may replace.
    std::vector<std::filesystem::path> inputs;
    std::size_t shard_count = 0;
    /// Gives the same texts in any process and in any order.
    std::function<ShardTexts(std::size_t shard, Progress&)> compute;
    /// If set, it turns a shard's remarks into warnings. It runs where the files are written, so
    /// each warning comes once, and in the program's order.
    std::function<void(std::string_view remarks, Warnings&)> warn;
    /// All that was read and that the texts depend on, for processes to compare.
    std::function<std::string()> input_data;

    /// Adds a table with these columns for each path. Throws InputError for an unknown extension.
    void add(std::span<const std::filesystem::path> paths, std::string_view columns);
};

/// Formats a shard on all threads, with empty remarks. `write(table, records, rows)` adds the rows
/// that one of the `runs` has in the table with that index.
template <class Records, class Write>
[[nodiscard]] ShardTexts format_shard(std::span<const Table> tables,
                                      const std::vector<Records>& runs, const Write& write) {
    std::vector<ShardTexts> texts_of_runs(runs.size());
    parallel_for(runs.size(), [&](std::size_t run) {
        for (std::size_t table = 0; table < tables.size(); ++table) {
            Rows rows(tables[table]);
            write(table, runs[run], rows);
            texts_of_runs[run].push_back(rows.take());
        }
    });
    ShardTexts texts(tables.size() + 1);
    for (const ShardTexts& parts : texts_of_runs) {
        for (std::size_t table = 0; table < tables.size(); ++table) texts[table] += parts[table];
    }
    return texts;
}

/// Writes the files from the texts that `next` gives for each shard in turn. No file gets its name
/// until all are complete.
void write_tables(const TableExport& tables,
                  const std::function<ShardTexts(std::size_t, Progress&)>& next, Console& console);
/// The same, with all shards computed in this process.
void write_tables(const TableExport& tables, Console& console);

}  // namespace millfield
