#include "app/commands/table_export.hpp"

#include <deque>
#include <set>

#include "io/output_file.hpp"

namespace millfield {

void write_report(const Report& report,
                  const std::function<std::vector<std::string>(std::size_t share)>& next,
                  Console& console) {
    std::set<std::filesystem::path> targets;
    std::deque<OutputFile> files;
    for (const Sheet& sheet : report.sheets) {
        check_writable(sheet.file);
        if (!targets.insert(files.emplace_back(sheet.file, Paths()).target()).second)
            throw InputError({sheet.file.string()},
                             "this file is named twice; give each table its own");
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
