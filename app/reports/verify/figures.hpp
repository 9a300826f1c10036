#pragma once

// Pictures as HTML, with what is laid over them.

#include "app/reports/verify/photos.hpp"

namespace millfield {

/// A numbered marker, which links to the element with the id "finding-NUMBER".
struct Pin {
    std::size_t number;
    const Finding& finding;
};

/// The class that gives a finding its colour.
[[nodiscard]] const char* tone_of(const Finding& finding);

/// `about` is for those who cannot see it.
[[nodiscard]] std::string pinned_html(const Photo& photo, std::span<const Pin> pins,
                                      std::string_view about);
/// With a ring about the finding, and a scale.
[[nodiscard]] std::string close_up_html(const Photo& photo, const Finding& finding);
[[nodiscard]] std::string deviation_legend_html(double tolerance);

}  // namespace millfield
