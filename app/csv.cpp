#include "app/csv.hpp"

#include <array>
#include <charconv>
#include <cmath>

#include "core/parallel.hpp"

namespace millfield {

void append_number(std::string& text, double value) {
    constexpr std::uint64_t billion = 1'000'000'000;
    const double size = std::abs(value);
    auto whole = static_cast<std::uint64_t>(std::min(size, 1e18));
    auto billionths = static_cast<std::uint64_t>(std::llrint((size - std::floor(size)) * billion));
    whole += billionths / billion;
    billionths %= billion;

    std::array<char, 40> buffer{'-'};
    char* end = buffer.data() + (value < 0 && whole + billionths > 0 ? 1 : 0);
    end = std::to_chars(end, buffer.end(), whole).ptr;
    if (billionths > 0) {
        // The leading 1 keeps the zeros after it, and the point then takes its place.
        char* point = end;
        end = std::to_chars(end, buffer.end(), billion + billionths).ptr;
        *point = '.';
        while (end[-1] == '0') --end;
    }
    text.append(buffer.data(), end);
}

CsvRows& CsvRows::operator<<(double value) {
    append_number(text_, value);
    return *this << "";
}

CsvRows& CsvRows::operator<<(std::string_view word) {
    text_.append(word).push_back(',');
    return *this;
}

void print_rows(std::size_t count, Console& console,
                const std::function<void(std::size_t, std::size_t, CsvRows&)>& write) {
    constexpr std::size_t rows_per_task = 512;
    constexpr std::size_t tasks_at_once = 256;
    const Chunks chunks{count, rows_per_task};
    for (std::size_t first = 0; first < chunks.count(); first += tasks_at_once) {
        std::vector<CsvRows> parts(std::min(tasks_at_once, chunks.count() - first));
        parallel_for(parts.size(), [&](std::size_t i) {
            CsvRows rows;
            write(chunks.begin(first + i), chunks.end(first + i), rows);
            parts[i] = std::move(rows);
            console.progress().advance(1.0 / static_cast<double>(chunks.count()));
        });
        for (const CsvRows& part : parts) console.print(part.text());
    }
}

}  // namespace millfield
