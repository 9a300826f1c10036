// The command `engage`.

#include <memory>
#include <utility>

#include "app/commands/commands.hpp"
#include "app/reports/station_tables.hpp"

namespace millfield {

TableExport prepare_engage(Job job, const EngageCommand& command, Console& console) {
    TableExport result;
    std::vector<StationTable<EngagementRecords>> kinds;
    const auto add = [&](const OutputPaths& files, const StationTable<EngagementRecords>& kind) {
        result.add(files, kind.columns);
        kinds.resize(result.files.size(), kind);
        return !files.empty();
    };
    EngagementRequest request = command.request;
    request.zones = add(command.zones, zone_table);
    request.stations = add(command.stations, station_table);
    request.moves = add(command.moves, move_table);
    request.features = add(command.features, feature_table);

    const auto prepared = std::make_shared<const PreparedJob>(
        prepare_job(std::move(job), console.warnings(), console.progress()));
    const auto study = std::make_shared<EngagementStudy>(*prepared, request, console.warnings());
    console.print_warnings();

    result.inputs = prepared->input_files();
    result.shard_count = study->shard_count();
    result.compute = [prepared, study, kinds, tables = result.tables](std::size_t shard,
                                                                      Progress& progress) {
        return format_shard(tables, study->compute(shard, progress),
                            [&](std::size_t table, const EngagementRecords& records, Rows& rows) {
                                kinds[table].write(prepared->path, records, rows);
                            });
    };
    result.input_data = [prepared] {
        return saved_workpiece_of(*prepared, prepared->path.moves.size());
    };
    return result;
}

}  // namespace millfield
