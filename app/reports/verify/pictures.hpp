#pragma once

// The pictures of a report.

#include <map>

#include "app/reports/verify/verify_report.hpp"
#include "render/camera.hpp"

namespace millfield {

struct PngPicture {
    std::string png;
    /// To find where a point lies in it.
    Camera camera;
};

struct ReportPictures {
    /// The finished part among its fixtures.
    PngPicture overview;
    /// The part in the colours of deviation, if there is a design.
    std::optional<PngPicture> deviation;
    /// Of the worst few incidents, by their index. Each has its finding in the middle.
    std::map<std::size_t, PngPicture> close_ups;
};

/// It costs one more cut of the part, and a fixed number of pictures at most.
[[nodiscard]] ReportPictures draw_report_pictures(const VerifyReport& report,
                                                  std::span<const Incident> incidents,
                                                  Progress& progress);

}  // namespace millfield
