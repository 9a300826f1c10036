#pragma once

// Long tables that are made share by share, and written as they come.

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "app/cli/options.hpp"
#include "app/commands/console.hpp"

namespace millfield {

struct Sheet {
    std::filesystem::path file;
    /// What comes before the first share's text.
    std::string head;
};

struct Report {
    std::vector<Sheet> sheets;
    std::size_t shares = 0;
    /// A share's text for each sheet. It is the same in any process and in any order.
    std::function<std::vector<std::string>(std::size_t share, const Progress&)> fill;
    /// If set, `fill` gives one text more, and this turns it into warnings where the files are
    /// written. So they come once, and in the program's order.
    std::function<void(std::string_view remarks, Warnings&)> heed;
    /// All that was read and that the texts depend on, for processes to compare.
    std::function<std::string()> inputs;
};

/// Reads the job and checks the call, and writes nothing.
[[nodiscard]] Report engage_report(const Options& options, Console& console);
[[nodiscard]] Report forces_report(const Options& options, Console& console);

/// Takes the shares' texts from `next`, in order. No file has its name until all are whole.
void write_report(const Report& report,
                  const std::function<std::vector<std::string>(std::size_t share)>& next,
                  Console& console);
/// The same, with all shares filled here.
void write_report(const Report& report, Console& console);

}  // namespace millfield
