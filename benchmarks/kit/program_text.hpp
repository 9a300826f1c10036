#pragma once

// What the generators of jobs share.

#include <cmath>
#include <filesystem>
#include <functional>
#include <string>

#include "core/geometry/geometry.hpp"

namespace millfield::bench {

using HeightField = std::function<double(double, double)>;

/// `count` values, both ends among them.
struct Spacing {
    Span span;
    int count;

    [[nodiscard]] double operator[](int i) const {
        return std::lerp(span.from, span.to, i / (count - 1.0));
    }
    /// Forwards on an even lap, and backwards on an odd one.
    [[nodiscard]] double on_lap(int lap, int i) const {
        return (*this)[lap % 2 == 0 ? i : count - 1 - i];
    }
    /// For one side of a grid that is to have `scale` times the points.
    [[nodiscard]] Spacing scaled(double scale) const {
        return {span, std::max(2, static_cast<int>(std::lround(count * std::sqrt(scale))))};
    }
};

/// Writes the program as `name`, and job.toml, which it returns. `setup` is the rest of that file.
std::filesystem::path save_job(const std::filesystem::path& folder, std::string_view name,
                               std::string_view program, std::string_view setup);

/// Builds 3-axis G-code for stock whose top is at Z0.
class ProgramText {
public:
    void use(int tool, int feed_mm_min);
    void set_feed(int feed_mm_min);
    void rapid(double x, double y, double z);
    void feed(double x, double y, double z);
    /// Anticlockwise, about the point at `i` and `j` from the start.
    void arc(const Vec3& end, double i, double j);
    /// To Z5.
    void retract();
    /// Comes down from Z5, zigzags over the field, and retracts.
    void raster(const HeightField& height, Spacing across, Spacing along, bool along_x);

    [[nodiscard]] std::filesystem::path save(const std::filesystem::path& folder,
                                             std::string_view setup) const;

private:
    std::string text_ = "G21 G90 G17 G94\n";
};

}  // namespace millfield::bench
