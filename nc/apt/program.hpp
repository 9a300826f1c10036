#pragma once

#include "nc/reading.hpp"
#include "nc/text_file.hpp"

namespace millfield::apt {

/// Whether the file is APT or CLSF, judged by what it holds and not by its name.
[[nodiscard]] bool is_apt(std::string_view text);

void run_program(const TextFile& file, const Reading& reading);

}  // namespace millfield::apt
