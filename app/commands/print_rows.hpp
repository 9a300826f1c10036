#pragma once

// Prints a long table to standard output.

#include <functional>

#include "app/commands/console.hpp"
#include "io/csv/table.hpp"

namespace millfield {

/// Has `write(first, last, rows)` fill runs of rows on all threads, and prints them in order under
/// the table's head.
void print_rows(const Table& table, std::size_t count, Console& console,
                const std::function<void(std::size_t, std::size_t, Rows&)>& write);

}  // namespace millfield
