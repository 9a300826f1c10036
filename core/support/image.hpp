#pragma once

#include <Eigen/Core>
#include <array>
#include <cstdint>

#include "core/support/large_vector.hpp"

namespace millfield {

/// Linear red, green and blue.
using Colour = Eigen::Array3f;
/// sRGB, as a file or a screen takes it.
using Pixel = std::array<std::uint8_t, 3>;

struct Size {
    int width = 0;
    int height = 0;

    bool operator==(const Size&) const = default;
};

/// Rows from the top down.
template <class T>
class Image {
public:
    /// The cells start with no value.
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

    bool operator==(const Image&) const = default;

private:
    [[nodiscard]] std::size_t index(int x, int y) const {
        return static_cast<std::size_t>(y) * size_.width + x;
    }

    Size size_;
    LargeVector<T> cells_;
};

}  // namespace millfield
