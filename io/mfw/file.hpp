#pragma once

// Saved workpieces (.mfw), read and written. docs/workpieces.md specifies the format.
//
// read.cpp and write.cpp mirror each other field by field. They share the codes and limits of
// layout.hpp, and container.hpp compresses the fields and guards them with a checksum.

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "core/model/operation.hpp"
#include "core/support/progress.hpp"

namespace millfield::mfw {

/// The bytes of a file that holds `stock`, the `earlier` operations, and the first `moves` moves of
/// the `last`. Throws InputError if `read` would refuse the result.
[[nodiscard]] std::string write(const Stock& stock, std::span<const Operation> earlier,
                                const Operation& last, std::size_t moves);

/// Reads the `bytes` of the file `name`. The result has at least one operation. Throws InputError
/// if the file is damaged or its contents are inconsistent.
[[nodiscard]] History read(const std::string& name, std::string_view bytes, Progress& progress);
/// Like `read`, from disk.
[[nodiscard]] History load(const std::filesystem::path& file, Progress& progress);

}  // namespace millfield::mfw
