// libFuzzer's entry point. CMake compiles it once for each reader, which MILLFIELD_READER names.

#include <cstdint>

#include "fuzz/readers.hpp"

#ifndef MILLFIELD_READER
#define MILLFIELD_READER gcode
#endif

extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    millfield::fuzz::MILLFIELD_READER({data, size});
    return 0;
}
