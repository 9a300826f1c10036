#include <fmt/core.h>

#include <string_view>

#include "benchmarks/benchmarks.hpp"
#include "benchmarks/kit/workloads.hpp"

int main(int argc, char** argv) try {
    using namespace millfield::bench;
    const std::string_view kind = argc == 3 ? argv[1] : "";
    if (kind == "mask" || kind == "dome") {
        fmt::print("{}\n", (kind == "mask" ? write_mask : write_dome)(argv[2], 1).string());
    } else if (kind == "renderers" || kind == "viewer") {
        (kind == "viewer" ? drive_viewer : compare_renderers)(argv[2]);
    } else if (kind == "design" || kind == "compare") {
        (kind == "design" ? write_design : time_comparison)(argv[2]);
    } else {
        fmt::print(stderr,
                   "Usage: millfield-bench mask|dome FOLDER       writes a job\n"
                   "       millfield-bench renderers|viewer JOB   measures with one\n"
                   "       millfield-bench design JOB             writes design.stl beside it\n"
                   "       millfield-bench compare JOB            measures with both\n");
        return 2;
    }
} catch (const std::exception& error) {
    fmt::print(stderr, "{}\n", error.what());
    return 2;
}
