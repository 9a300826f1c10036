#pragma once

#include <optional>

#include "core/toolpath.hpp"

namespace millfield {

/// A move as a reader hands it on.
struct Step {
    Vec3 end;
    std::optional<Arc> arc;
    Setting setting;
    std::uint32_t line = 0;
    bool rapid = false;
    bool placing = false;
};

/// Appends steps to a toolpath, and keeps it within the stated limits.
class PathWriter {
public:
    explicit PathWriter(Toolpath& path) : path_(path) {}

    static constexpr std::size_t most_moves = 20'000'000;

    /// Returns the number for Setting::program.
    std::uint32_t add_program(const std::string& name, std::size_t expected_moves);
    /// Throws Fault past a limit.
    void add(const Step& step);

    [[nodiscard]] Toolpath& path() { return path_; }

private:
    Toolpath& path_;
};

}  // namespace millfield
