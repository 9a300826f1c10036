// The command `forces`.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <memory>
#include <utility>

#include "app/commands/commands.hpp"
#include "app/reports/station_tables.hpp"
#include "core/support/text.hpp"

namespace millfield {
namespace {

/// A shard's remarks are the numbers of its doubtful moves, each followed by a space.
std::string remarks_on(const std::vector<ForceRecords>& runs) {
    std::string remarks;
    for (const ForceRecords& records : runs) {
        for (const std::size_t move : records.doubtful_moves) remarks += fmt::format("{} ", move);
    }
    return remarks;
}

void warn_of_remarks(const PreparedJob& job, std::string_view remarks, Warnings& warnings) {
    while (!remarks.empty())
        warn_of_doubtful_move(job, std::stoull(std::string(take_until(remarks, ' '))), warnings);
}

}  // namespace

TableExport prepare_forces(Job job, const ForcesCommand& command, Console& console) {
    TableExport result;
    result.add(command.stations, load_table.columns);
    result.add(command.turns, turn_table.columns);
    std::vector kinds(command.stations.size(), load_table);
    kinds.resize(result.files.size(), turn_table);

    const auto prepared = std::make_shared<const PreparedJob>(
        prepare_job(std::move(job), console.warnings(), console.progress()));
    const auto study = std::make_shared<ForceStudy>(*prepared, command.request, console.warnings());
    console.print_warnings();

    result.inputs = prepared->input_files();
    result.shard_count = study->shard_count();
    result.compute = [prepared, study, kinds, tables = result.tables](std::size_t shard,
                                                                      Progress& progress) {
        const std::vector<ForceRecords> runs = study->compute(shard, progress);
        ShardTexts texts = format_shard(
            tables, runs, [&](std::size_t table, const ForceRecords& records, Rows& rows) {
                kinds[table].write(prepared->path, records, rows);
            });
        texts.back() = remarks_on(runs);
        return texts;
    };
    result.warn = [prepared](std::string_view remarks, Warnings& warnings) {
        warn_of_remarks(*prepared, remarks, warnings);
    };
    result.input_data = [prepared, material = study->coefficients()] {
        return fmt::format("{} {} {} {}", fmt::join(material.cutting_n_mm2, " "),
                           fmt::join(material.edge_n_mm, " "), material.mc,
                           saved_workpiece_of(*prepared, prepared->path.moves.size()));
    };
    return result;
}

}  // namespace millfield
