#include <fmt/format.h>

#include <set>

#include "benchmarks/kit/host.hpp"
#include "benchmarks/parts.hpp"

namespace millfield::bench {
namespace {

struct BenchPart {
    std::string_view name;
    void (*measure)(Bench&);
};

/// Those that take a child's peak memory come first, while this process is still small.
constexpr std::array<BenchPart, 14> all_parts = {{{"cutting", measure_cutting},
                                                  {"growth", measure_growth},
                                                  {"threads", measure_threads},
                                                  {"pictures", measure_pictures},
                                                  {"engagement", measure_engagement},
                                                  {"collisions", measure_collisions},
                                                  {"comparison", measure_comparison},
                                                  {"meshes", measure_meshes},
                                                  {"viewer", measure_viewer},
                                                  {"stages", measure_stages},
                                                  {"parts", measure_whole_parts},
                                                  {"cusp", measure_cusp},
                                                  {"renderers", measure_renderers},
                                                  {"leaves", measure_leaves}}};

std::string usage() {
    std::string text = "Usage: millfield-bench FOLDER [--quick] [PART]...\nParts: all";
    for (const BenchPart& part : all_parts) text += fmt::format(", {}", part.name);
    return text;
}

void print_heading(const Bench& bench) {
    const std::string method = bench.unless_quick(
        fmt::format(
            "Times are by the wall clock, and the best of {} unless a table says otherwise. "
            "A MB is a million bytes.",
            bench.rounds()),
        std::string("This is a quick run on small jobs, so its figures mean nothing."));
    fmt::print("# Benchmarks\n\n{}\n{}", wrapped(describe_host()), wrapped(method));
}

void run_parts(const std::filesystem::path& folder, std::set<std::string_view> words) {
    const bool is_quick = words.erase("--quick") > 0;
    const bool is_all = words.erase("all") > 0;
    std::vector<BenchPart> chosen;
    for (const BenchPart& part : all_parts) {
        if (words.erase(part.name) > 0 || is_all) chosen.push_back(part);
    }
    if (!words.empty())
        throw std::invalid_argument(
            fmt::format("No part is named {}.\n{}", *words.begin(), usage()));
    Bench bench(folder, is_quick);
    print_heading(bench);
    for (const BenchPart& part : chosen) part.measure(bench);
}

}  // namespace
}  // namespace millfield::bench

int main(int argc, char** argv) try {
    if (argc < 2 || argv[1][0] == '-') throw std::invalid_argument(millfield::bench::usage());
    millfield::bench::run_parts(argv[1], {argv + 2, argv + argc});
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
