#pragma once

// Writing the programs and job files of tests/support/shop_jobs.cpp.

#include <fmt/format.h>

#include <Eigen/Core>
#include <algorithm>
#include <cmath>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "io/output_file.hpp"

namespace millfield::test {

/// A point of the XY plane.
using Place = Eigen::Vector2d;

inline constexpr const char* one_program = "'part.nc'";

/// A program that is being written, and the job about it.
struct ShopProgram {
    std::string text = "G21 G90 G17 G94\n";
    std::string end = "M30\n";

    template <class... Arguments>
    void put(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
        text += fmt::format(format, std::forward<Arguments>(arguments)...) + '\n';
    }

    void use(int tool, int rpm) { put("T{} M6\nS{} M3\nG0 X0 Y0 Z10", tool, rpm); }

    [[nodiscard]] std::filesystem::path save(const std::filesystem::path& folder,
                                             const std::string& stock, const std::string& tools,
                                             const char* program = one_program) const {
        std::filesystem::create_directories(folder);
        write_file(folder / "part.nc", text + end, {});
        write_file(folder / "job.toml",
                   fmt::format("program = {}\n[stock]\n{}\n{}[material]\nname = 'al7075-t6'\n",
                               program, stock, tools),
                   {});
        return folder / "job.toml";
    }
};

/// A job file's entry for a tool in a holder of Ø30. `flutes` and `length` are lengths in mm.
inline std::string held_tool(int number, const char* shape, int flutes, int length,
                             const char* keys) {
    return fmt::format(
        "[[tool]]\nnumber = {}\nshape = '{}'\n{}\nflute_length = {}\nlength = {}\n"
        "holder = [{{ diameter = 30, length = 40 }}]\n",
        number, shape, keys, flutes, length);
}

/// A job file's keys for a box of stock whose top is at Z0.
inline std::string plate_of(const Place& size, double thickness) {
    return fmt::format("min = [0, 0, {}]\nmax = [{}, {}, 0]", -thickness, size.x(), size.y());
}

/// So many features at this scale, and at least one.
inline int scaled_count(int count, double scale) {
    return std::max(1, static_cast<int>(std::lround(count * scale)));
}

inline Place polar(double radius, double angle_rad) {
    return radius * Place(std::cos(angle_rad), std::sin(angle_rad));
}

/// The X and Y words of a place.
inline std::string xy(const Place& place) {
    return fmt::format("X{:.3f} Y{:.3f}", place.x(), place.y());
}

/// The centres of features in a nearly square grid, and the size of the plate that holds them.
struct FeatureGrid {
    FeatureGrid(int count, const Place& pitch) {
        const auto columns = static_cast<int>(std::ceil(std::sqrt(count)));
        const int rows = (count + columns - 1) / columns;
        for (int i = 0; i < count; ++i) {
            const int row = i / columns;
            centres.emplace_back(pitch.cwiseProduct(Place(i % columns + 0.5, row + 0.5)));
        }
        size = pitch.cwiseProduct(Place(columns, rows));
    }

    std::vector<Place> centres;
    Place size;
};

/// Adds a canned cycle over all the holes.
inline void put_holes(ShopProgram& job, const std::vector<Place>& holes, const char* cycle) {
    job.put("{} {}", cycle, xy(holes.front()));
    for (const Place& hole : std::span(holes).subspan(1)) job.put("{}", xy(hole));
    job.put("G80\nG0 Z20");
}

}  // namespace millfield::test
