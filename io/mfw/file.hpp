#pragma once

// Saved workpieces, in the format of docs/workpieces.md.

#include <filesystem>
#include <span>
#include <string>
#include <string_view>

#include "core/model/operation.hpp"
#include "core/support/progress.hpp"

namespace millfield::mfw {

/// The file of `stock` after the `earlier` operations and the first `moves` moves of the `last`.
/// Throws InputError if no release could read it back.
[[nodiscard]] std::string write(const Stock& stock, std::span<const Operation> earlier,
                                const Operation& last, std::size_t moves);

/// It has at least one operation. Throws InputError unless every byte is right and makes sense.
[[nodiscard]] History read(const std::string& name, std::string_view bytes, Progress& progress);
[[nodiscard]] History load(const std::filesystem::path& file, Progress& progress);

}  // namespace millfield::mfw
