#pragma once

#include <memory>

#include "render/picture.hpp"

namespace millfield {

/// Which part of the tip's path to draw.
struct PathLines {
    std::shared_ptr<const Toolpath> path{};
    MoveRange shown{};
    bool rapids = true;
    /// These are drawn boldly, and faintly even where they are hidden.
    MoveRange marked{};

    bool operator==(const PathLines&) const = default;
};

/// The picture with the lines laid over it, behind whatever is nearer.
[[nodiscard]] Image<Pixel> with_path(const Picture& picture, const PathLines& lines,
                                     Progress& progress);

}  // namespace millfield
