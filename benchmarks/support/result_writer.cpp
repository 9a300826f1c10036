#include "benchmarks/support/result_writer.hpp"

#include <fmt/core.h>

#include "benchmarks/support/host.hpp"
#include "io/output_file.hpp"

namespace millfield::bench {

ResultWriter::ResultWriter(std::filesystem::path folder) : folder_(std::move(folder)) {
    std::filesystem::create_directories(folder_);
    write_file(folder_ / "machine.md", wrapped(describe_host()), {});
}

void ResultWriter::add(const std::string& name, std::string_view title,
                       const ResultTable& table) const {
    const std::string markdown = markdown_of(table);
    write_file(folder_ / (name + ".md"), markdown, {});
    write_file(folder_ / (name + ".csv"), csv_of(table), {});
    fmt::print("\n## {}\n\n{}", title, markdown);
    std::fflush(stdout);
}

void ResultWriter::add(const std::string& name, const Chart& chart) const {
    write_file(folder_ / (name + ".svg"), svg_of(chart), {});
    fmt::print("\n![{}]({}.svg)\n", chart.title, name);
}

}  // namespace millfield::bench
