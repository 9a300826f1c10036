#include "app/commands/table_export.hpp"

#include <algorithm>
#include <deque>

#include "io/output_file.hpp"

namespace millfield {

void write_report(const Report& report,
                  const std::function<std::vector<std::string>(std::size_t share)>& next,
                  Console& console) {
    std::vector<std::filesystem::path> paths(report.sheets.size());
    std::ranges::transform(report.sheets, paths.begin(),
                           [](const auto& sheet) { return sheet.file; });
    check_outputs(paths, {});
    std::deque<OutputFile> files;
    for (const auto& sheet : report.sheets) {
        files.emplace_back(sheet.file, Paths());
        files.back().append(sheet.head);
    }
    console.progress().begin("Analysing");
    for (std::size_t share = 0; share < report.shares; ++share) {
        const std::vector<std::string> texts = next(share);
        for (std::size_t i = 0; i < files.size(); ++i) files[i].append(texts[i]);
        if (report.heed) report.heed(texts.back(), console.warnings());
        console.progress().advance(1.0 / static_cast<double>(report.shares));
    }
    for (OutputFile& file : files) file.finish();
    console.print_warnings();
}

void write_report(const Report& report, Console& console) {
    write_report(
        report, [&](std::size_t share) { return report.fill(share, console.progress()); }, console);
}

}  // namespace millfield
