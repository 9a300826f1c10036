#pragma once

// Builds G-code and job files, for the generators of benchmark jobs.

#include <cmath>
#include <filesystem>
#include <functional>
#include <string>

#include "core/geometry/geometry.hpp"

namespace millfield::bench {

/// A surface, as the height of the tool's tip at (x, y).
using HeightField = std::function<double(double, double)>;

/// `count` evenly spaced values that include both ends of `span`.
struct Spacing {
    Span span;
    int count;

    [[nodiscard]] double operator[](int i) const {
        return std::lerp(span.from, span.to, i / (count - 1.0));
    }
    /// The i-th value of a zigzag, which runs forwards on an even pass and backwards on an odd one.
    [[nodiscard]] double zigzag(int pass, int i) const {
        return (*this)[pass % 2 == 0 ? i : count - 1 - i];
    }
    /// The spacing for one side of a grid that has `scale` times as many points.
    [[nodiscard]] Spacing scaled(double scale) const {
        return {span, std::max(2, static_cast<int>(std::lround(count * std::sqrt(scale))))};
    }
};

/// Writes the program as `name`, and a job.toml that names it and goes on with `setup`. Returns the
/// path of the job file.
std::filesystem::path save_job(const std::filesystem::path& folder, std::string_view name,
                               std::string_view program, std::string_view setup);

/// Builds 3-axis G-code for stock whose top is at Z0.
class ProgramText {
public:
    /// Changes the tool, starts the spindle and sets the feed.
    void use(int tool, int feed_mm_min);
    void set_feed(int feed_mm_min);
    void rapid(double x, double y, double z);
    void feed(double x, double y, double z);
    /// An anticlockwise arc, whose centre is offset from its start by `i` and `j`.
    void arc(const Vec3& end, double i, double j);
    /// A rapid straight up to Z5.
    void retract();
    /// Comes down from Z5, zigzags over the field, and retracts.
    void raster(const HeightField& height, Spacing across, Spacing along, bool along_x);

    /// Ends the program, and writes it as `save_job` does.
    [[nodiscard]] std::filesystem::path save(const std::filesystem::path& folder,
                                             std::string_view setup) const;

private:
    std::string text_ = "G21 G90 G17 G94\n";
};

}  // namespace millfield::bench
