#pragma once

// The options that name lines of a program.

#include <string>

#include "core/model/toolpath.hpp"

namespace millfield {

/// The lines of --lines A:B, both ends among them.
struct LineRange {
    std::uint32_t first = 0;
    std::uint32_t last = UINT32_MAX;

    /// Empty text is all lines. Throws InputError.
    [[nodiscard]] static LineRange of(const std::string& text);

    [[nodiscard]] bool holds(const Move& move) const {
        return move.line >= first && move.line <= last;
    }
    [[nodiscard]] bool holds_any(const Toolpath& path, MoveRange moves) const;
    /// `text` is what the range was read from.
    void warn_if_idle(const Toolpath& path, const std::string& text, Warnings& warnings) const;
};

/// What --at LINE[,U] names: a share of the way that a line makes.
struct LinePlace {
    std::uint32_t line = 0;
    double u = 0.5;

    /// A colon may stand for the comma. Throws InputError.
    [[nodiscard]] static LinePlace of(const std::string& text);
};

}  // namespace millfield
