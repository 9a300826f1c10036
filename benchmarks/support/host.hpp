#pragma once

// Describes the machine that a benchmark runs on, so that its figures can be judged.

#include <string>

namespace millfield::bench {

/// One sentence on this machine and this build: processor, threads, memory, system and compiler.
[[nodiscard]] std::string describe_host();

}  // namespace millfield::bench
