#pragma once

// Pictures as HTML, with what is laid over them.

#include "app/reports/verify/pictures.hpp"

namespace millfield {

/// A numbered marker, which links to the element with the id "finding-NUMBER".
struct Marker {
    std::size_t number;
    const Finding& finding;
};

/// The class that gives a finding its colour.
[[nodiscard]] const char* css_class_of(const Finding& finding);

/// `about` is for those who cannot see it.
[[nodiscard]] std::string marked_picture_html(const PngPicture& picture,
                                              std::span<const Marker> pins, std::string_view about);
/// With a ring about the finding, and a scale.
[[nodiscard]] std::string close_up_html(const PngPicture& picture, const Finding& finding);
[[nodiscard]] std::string deviation_legend_html(double tolerance);

}  // namespace millfield
