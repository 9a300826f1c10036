#pragma once

#include "nc/reading.hpp"
#include "nc/text_file.hpp"

namespace millfield::apt {

void run_program(const TextFile& file, const Reading& reading);

}  // namespace millfield::apt
