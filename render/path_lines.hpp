#pragma once

// Draws the path of the tool's tip over a finished picture.

#include <memory>

#include "render/picture.hpp"

namespace millfield {

/// Which moves of a toolpath to draw.
struct PathLines {
    std::shared_ptr<const Toolpath> path{};
    MoveRange shown{};
    bool rapids = true;
    /// These moves are drawn boldly, and are faintly visible even where they are hidden.
    MoveRange marked{};

    bool operator==(const PathLines&) const = default;
};

/// Returns the picture's pixels with the lines drawn over them. Nearer surfaces hide the lines.
[[nodiscard]] Image<Pixel> with_path(const Picture& picture, const PathLines& lines,
                                     Progress& progress);

}  // namespace millfield
