#include "benchmarks/support/host.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <fstream>

#include "core/support/parallel.hpp"
#include "sdf/bundle.hpp"

namespace millfield::bench {
namespace {

/// The value of a key in a file whose lines are `key : value` or `key="value"`.
std::string system_fact(const char* file, std::string_view key) {
    std::ifstream lines(file);
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with(key)) continue;
        const std::size_t first = line.find_first_not_of(" \t:=\"", key.size());
        if (first != std::string::npos)
            return line.substr(first, line.find_last_not_of('"') + 1 - first);
    }
    return "unknown";
}

}  // namespace

std::string describe_host() {
    const auto processor = [](std::string_view key) { return system_fact("/proc/cpuinfo", key); };
    const std::string clock = processor("cpu MHz");
    const bool is_virtual = processor("flags").find("hypervisor") != std::string::npos;
    const auto memory_bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE));
    return fmt::format(
        "Measured on a {}machine with {} threads of the processor {} (family {}, model {}, {} MHz) "
        "and {:.0f} GB, under {}. The build is {}, and its kernels ran on Highway's target {}.",
        is_virtual ? "virtual " : "", thread_count(), processor("model name"),
        processor("cpu family"), processor("model\t"), clock.substr(0, clock.find('.')),
        memory_bytes / 1e9, system_fact("/etc/os-release", "PRETTY_NAME"), MILLFIELD_BUILD,
        simd_target());
}

}  // namespace millfield::bench
