#pragma once

// The command line of all three programs: it parses the arguments, runs a command of app/commands,
// prints any error, and gives the exit status.
//
//     arguments -> Options (option_definitions) -> a typed request (requests, job_options) ->
//     command

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "app/commands/console.hpp"
#include "app/commands/table_export.hpp"
#include "simulation/job_source.hpp"
#include "simulation/pictures.hpp"

namespace millfield {

/// The exit status after a signal.
inline constexpr int exit_interrupted = 130;

/// What to suggest where no window can be opened.
inline constexpr const char* picture_command = "millfield simulate JOB -o part.png";

/// Shows a job in a window. The source's file is empty if none was named.
using ViewFunction = std::function<void(const JobSource&, const PictureRequest&, Console&)>;

/// Does what the arguments ask, and returns the exit status. Without a `view` function, the command
/// `view` starts the program millfield-view.
[[nodiscard]] int run_command_line(const std::vector<std::string>& arguments, Console& console,
                                   const ViewFunction& view = {});

/// Runs a command that writes tables. `prepare` reads the job, and `threads` is that of --threads.
using TableRunner =
    std::function<void(const std::function<TableExport()>& prepare, std::optional<int> threads)>;

/// The same for millfield-mpi, which has only the commands that write tables, and runs them its
/// way.
[[nodiscard]] int run_table_command_line(const std::vector<std::string>& arguments,
                                         Console& console, const TableRunner& runner);

/// The arguments less --threads, in which the processes of one cluster run may differ.
[[nodiscard]] std::vector<std::string> without_threads(const std::vector<std::string>& arguments);

}  // namespace millfield
