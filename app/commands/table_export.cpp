#include "app/commands/table_export.hpp"

#include <algorithm>
#include <deque>

#include "io/output_file.hpp"
#include "simulation/studies.hpp"

namespace millfield {

void TableExport::add(std::span<const std::filesystem::path> paths, std::string_view columns) {
    for (const std::filesystem::path& file : paths) {
        tables.emplace_back(file, columns);
        files.push_back(file);
    }
}

void write_tables(const TableExport& tables,
                  const std::function<ShardTexts(std::size_t, Progress&)>& next, Console& console) {
    check_outputs(tables.files, tables.inputs);
    std::deque<OutputFile> files;
    for (std::size_t i = 0; i < tables.files.size(); ++i)
        files.emplace_back(tables.files[i], tables.inputs).append(tables.tables[i].head());
    for_each_shard("Analysing", tables.shard_count, console.progress(),
                   [&](std::size_t shard, Progress& step) {
                       const ShardTexts texts = next(shard, step);
                       for (std::size_t i = 0; i < files.size(); ++i) files[i].append(texts[i]);
                       if (tables.warn) tables.warn(texts.back(), console.warnings());
                   });
    for (OutputFile& file : files) file.finish();
    console.print_warnings();
}

void write_tables(const TableExport& tables, Console& console) {
    write_tables(tables, tables.compute, console);
}

}  // namespace millfield
