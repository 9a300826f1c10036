#pragma once

// Colours, and a two-dimensional array for pictures and for buffers with a value for each pixel.

#include <Eigen/Core>
#include <algorithm>
#include <array>
#include <cstdint>

#include "core/support/large_vector.hpp"

namespace millfield {

/// Red, green and blue in linear light, for shading.
using Colour = Eigen::Array3f;
/// Red, green and blue in 8-bit sRGB, as a file or a screen takes them.
using Pixel = std::array<std::uint8_t, 3>;

/// The size of an image, in pixels.
struct Size {
    int width = 0;
    int height = 0;

    bool operator==(const Size&) const = default;
};

/// A grid of cells, stored row by row from the top left.
template <class T>
class Image {
public:
    /// Leaves the cells uninitialised.
    explicit Image(Size size)
        : size_(size), cells_(static_cast<std::size_t>(size.width) * size.height) {}
    Image(Size size, const T& value)
        : size_(size), cells_(static_cast<std::size_t>(size.width) * size.height, value) {}

    [[nodiscard]] Size size() const { return size_; }
    [[nodiscard]] bool contains(int x, int y) const {
        return x >= 0 && y >= 0 && x < size_.width && y < size_.height;
    }
    [[nodiscard]] T& operator()(int x, int y) { return cells_[index(x, y)]; }
    [[nodiscard]] const T& operator()(int x, int y) const { return cells_[index(x, y)]; }
    [[nodiscard]] const LargeVector<T>& cells() const { return cells_; }

    /// Frees the memory of the rows above `bottom`, which must be written before they are read
    /// again.
    void release_rows(int bottom) {
        release_pages(cells_.data(), index(0, std::clamp(bottom, 0, size_.height)) * sizeof(T));
    }

    bool operator==(const Image&) const = default;

private:
    [[nodiscard]] std::size_t index(int x, int y) const {
        return static_cast<std::size_t>(y) * size_.width + x;
    }

    Size size_;
    LargeVector<T> cells_;
};

}  // namespace millfield
