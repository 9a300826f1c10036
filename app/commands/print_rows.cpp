#include "app/commands/print_rows.hpp"

#include "core/support/parallel.hpp"

namespace millfield {

void print_rows(const Table& table, std::size_t count, Console& console,
                const std::function<void(std::size_t, std::size_t, Rows&)>& write) {
    constexpr std::size_t rows_per_task = 512;
    constexpr std::size_t tasks_at_once = 256;
    console.print(table.head());
    const Chunks chunks{count, rows_per_task};
    for (std::size_t first = 0; first < chunks.count(); first += tasks_at_once) {
        std::vector<std::string> parts(std::min(tasks_at_once, chunks.count() - first));
        parallel_for(parts.size(), [&](std::size_t i) {
            Rows rows(table);
            write(chunks.begin(first + i), chunks.end(first + i), rows);
            parts[i] = rows.take();
            console.progress().advance(1.0 / static_cast<double>(chunks.count()));
        });
        for (const std::string& part : parts) console.print(part);
    }
}

}  // namespace millfield
