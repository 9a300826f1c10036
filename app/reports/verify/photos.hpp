#pragma once

// The pictures of a report.

#include <map>

#include "app/reports/verify/audit.hpp"
#include "render/camera.hpp"

namespace millfield {

struct Photo {
    std::string png;
    /// To find where a point lies in it.
    Camera camera;
};

struct Album {
    /// The finished part among its fixtures.
    Photo overview;
    /// The part in the colours of deviation, if there is a design.
    std::optional<Photo> deviation;
    /// Of the worst few incidents, by their index. Each has its finding in the middle.
    std::map<std::size_t, Photo> close_ups;
};

/// It costs one more cut of the part, and a fixed number of pictures at most.
[[nodiscard]] Album album_of(const Audit& audit, std::span<const Incident> incidents,
                             Progress& progress);

}  // namespace millfield
