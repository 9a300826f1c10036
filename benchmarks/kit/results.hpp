#pragma once

#include <filesystem>

#include "benchmarks/kit/chart.hpp"
#include "benchmarks/kit/sheet.hpp"

namespace millfield::bench {

/// Writes a benchmark's results into a folder, and prints its tables as they come. `scripts/bench`
/// joins what is printed into one report.
class Results {
public:
    /// Makes the folder, and writes the machine's description there as machine.md.
    explicit Results(std::filesystem::path folder);

    /// Writes NAME.md and NAME.csv, and prints the former under its title.
    void add(const std::string& name, std::string_view title, const Sheet& sheet) const;
    /// Writes NAME.svg, and prints a link to it.
    void add(const std::string& name, const Chart& chart) const;

private:
    std::filesystem::path folder_;
};

}  // namespace millfield::bench
