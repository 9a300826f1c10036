#pragma once

#include "app/cli/options.hpp"
#include "app/commands/console.hpp"
#include "app/commands/table_export.hpp"

namespace millfield {

/// The exit status after a signal.
inline constexpr int exit_interrupted = 130;

void run_simulate(const Options& options, Console& console);
/// Returns whether it found anything.
[[nodiscard]] bool run_verify(const Options& options, Console& console);
void run_optimize(const Options& options, Console& console);
void run_moves(const Options& options, Console& console);
void run_plot(const Options& options, Console& console);
void run_probe(const Options& options, Console& console);

/// Hands the call over to millfield-view. That is a program of its own, so that this one needs no
/// library of windows or graphics.
void launch_viewer(const Options& options, Console& console);

using Command = void (*)(const Options&, Console&);

/// Does what the arguments ask, and returns the exit status.
[[nodiscard]] int run_command_line(const std::vector<std::string>& arguments, Console& console,
                                   Command view = launch_viewer);

using ReportMaker = Report (*)(const Options&, Console&);
using ReportRunner = std::function<void(ReportMaker, const Options&, Console&)>;

/// The same for millfield-mpi, which has only the commands that make reports, and its own way to
/// run them.
[[nodiscard]] int run_report_line(const std::vector<std::string>& arguments, Console& console,
                                  const ReportRunner& runner);

}  // namespace millfield
