#pragma once

// The terminal of a command: standard output, standard error and a progress bar.

#include <condition_variable>
#include <mutex>
#include <ostream>
#include <string_view>
#include <thread>

#include "core/support/diagnostic.hpp"
#include "core/support/progress.hpp"

namespace millfield {

/// All that a command says to its user: results, messages, and a progress bar between them.
class Console {
public:
    /// The bar is for an error stream that is a terminal.
    Console(std::ostream& out, std::ostream& errors, Progress& progress, bool show_bar);

    [[nodiscard]] Progress& progress() { return progress_; }
    [[nodiscard]] Warnings& warnings() { return warnings_; }

    /// Throws InputError if the results cannot be written.
    void print(std::string_view results);
    void print_error(std::string_view line);
    /// Prints the warnings that have come since the last call.
    void print_warnings();

private:
    void animate(const std::stop_token& stop);
    void clear_bar();

    std::ostream& out_;
    std::ostream& errors_;
    Progress& progress_;
    Warnings warnings_;
    std::mutex mutex_;
    bool bar_shown_ = false;
    std::jthread animator_;
};

}  // namespace millfield
