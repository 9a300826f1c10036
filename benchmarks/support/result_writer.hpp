#pragma once

// Where a benchmark's tables and plots go.

#include <filesystem>

#include "benchmarks/support/chart.hpp"
#include "benchmarks/support/result_table.hpp"

namespace millfield::bench {

/// Writes a benchmark's results into a folder, and prints its tables as they come. `scripts/bench`
/// joins what is printed into one report.
class ResultWriter {
public:
    /// Makes the folder, and writes the machine's description there as machine.md.
    explicit ResultWriter(std::filesystem::path folder);

    /// Writes NAME.md and NAME.csv, and prints the Markdown under its title.
    void add(const std::string& name, std::string_view title, const ResultTable& table) const;
    /// Writes NAME.svg, and prints a link to it.
    void add(const std::string& name, const Chart& chart) const;

private:
    std::filesystem::path folder_;
};

}  // namespace millfield::bench
