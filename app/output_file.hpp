#pragma once

#include <filesystem>
#include <string_view>

namespace millfield {

/// Throws InputError unless `path` looks writable. Ask before the work, which may be long.
void check_writable(const std::filesystem::path& path);

/// Writes beside `path` and renames, so that it holds either its old contents or all of the new.
void write_file(const std::filesystem::path& path, std::string_view contents);

}  // namespace millfield
