#include <fmt/format.h>

#include <cmath>
#include <functional>

#include "app/output_file.hpp"
#include "benchmarks/benchmarks.hpp"
#include "core/geometry.hpp"

namespace millfield::bench {
namespace {

namespace fs = std::filesystem;

using Height = std::function<double(double, double)>;

/// `count` values, both ends among them.
struct Spacing {
    Span span;
    int count;

    [[nodiscard]] double operator[](int i) const {
        return std::lerp(span.from, span.to, i / (count - 1.0));
    }
};

class ProgramText {
public:
    void use(int tool, int feed) { text_ += fmt::format("T{} M6\nS8000 M3\nF{}\n", tool, feed); }
    void rapid(double x, double y, double z) { add(0, x, y, z); }
    void feed(double x, double y, double z) { add(1, x, y, z); }
    void retract() { text_ += "G0 Z5\n"; }

    void raster(const Height& height, Spacing across, Spacing along, bool along_x) {
        for (int row = 0; row < across.count; ++row) {
            for (int i = 0; i < along.count; ++i) {
                const double moving = along[row % 2 == 0 ? i : along.count - 1 - i];
                const double x = along_x ? moving : across[row];
                const double y = along_x ? across[row] : moving;
                if (row + i == 0) rapid(x, y, 5);
                feed(x, y, height(x, y));
            }
        }
        retract();
    }

    [[nodiscard]] fs::path save(const fs::path& folder, std::string_view setup) const {
        fs::create_directories(folder);
        write_file(folder / "program.nc", text_ + "M30\n");
        write_file(folder / "job.toml", fmt::format("program = 'program.nc'\n{}", setup));
        return folder / "job.toml";
    }

private:
    void add(int code, double x, double y, double z) {
        text_ += fmt::format("G{} X{:.4f} Y{:.4f} Z{:.4f}\n", code, x, y, z);
    }

    std::string text_ = "G21 G90 G17 G94\n";
};

double face_height(double x, double y) {
    // Nose, brows, eyes, cheeks, lips, mouth and chin: x, y, width, length and height.
    static constexpr std::array<std::array<double, 5>, 11> bumps = {{{0, -2, 7, 15, 11},
                                                                     {-16, 28, 12, 4, 3},
                                                                     {16, 28, 12, 4, 3},
                                                                     {-16, 17, 8, 4, -6},
                                                                     {16, 17, 8, 4, -6},
                                                                     {-20, -12, 10, 11, 4},
                                                                     {20, -12, 10, 11, 4},
                                                                     {0, -29, 12, 3, 3},
                                                                     {0, -33, 12, 2, -4},
                                                                     {0, -37, 10, 3, 3},
                                                                     {0, -51, 11, 7, 4}}};
    double z = -56 + 43 * std::pow(std::max(0.0, 1 - x * x / (43 * 43) - y * y / (70 * 70)), 0.8);
    for (const auto& [at_x, at_y, width, length, height] : bumps) {
        const double far = std::pow((x - at_x) / width, 2) + std::pow((y - at_y) / length, 2);
        if (far < 16) z += height * std::exp(-far);
    }
    return z;
}

/// Whether the roughing cutter stays half a millimetre off the face.
bool clears_face(double x, double y, double level) {
    for (int i = -6; i <= 6; ++i) {
        for (int j = -6; j <= 6; ++j) {
            if (i * i + j * j <= 36 &&
                face_height(std::round(x) + i, std::round(y) + j) + 0.5 >= level)
                return false;
        }
    }
    return true;
}

void rough_face(ProgramText& program) {
    constexpr int spokes = 98;
    const auto along = [](int spoke, double radius) {
        const double angle = full_turn_rad * spoke / spokes;
        return std::pair(radius * std::cos(angle), 1.6 * radius * std::sin(angle));
    };
    for (int level = -1; level >= -55; --level) {
        std::array<double, spokes> inner{};
        for (int spoke = 0; spoke < spokes; ++spoke) {
            double& radius = inner[spoke] = 52;
            while (radius > 0.5 &&
                   clears_face(along(spoke, radius).first, along(spoke, radius).second, level))
                radius -= 0.25;
            radius += 0.25;
        }
        const double rings = std::ceil((62 - std::ranges::min(inner)) / 5);
        program.rapid(66, 0, 5);
        program.rapid(66, 0, level);
        for (int ring = 0; ring <= rings; ++ring) {
            for (int spoke = 0; spoke <= spokes; ++spoke) {
                const auto [x, y] =
                    along(spoke, std::lerp(62, inner[spoke % spokes], ring / rings));
                program.feed(x, y, level);
            }
        }
        program.retract();
    }
}

}  // namespace

fs::path write_mask(const fs::path& folder) {
    ProgramText program;
    program.use(1, 2000);
    rough_face(program);
    program.use(2, 1000);
    program.raster([](double x, double y) { return face_height(x, y) + 0.2; }, {{-72.5, 72.5}, 300},
                   {{-45, 45}, 215}, true);
    program.raster(face_height, {{-45, 45}, 2099}, {{-72.5, 72.5}, 250}, false);
    return program.save(
        folder,
        "stock = { min = [-45, -72.5, -85], max = [45, 72.5, 0] }\n"
        "tool = [{ number = 1, shape = 'flat', diameter = 10, flute_length = 30 },\n"
        "        { number = 2, shape = 'ball', diameter = 6, flute_length = 30 }]\n");
}

fs::path write_dome(const fs::path& folder) {
    const auto height = [](double x, double y) {
        return std::max(-20.0, std::sqrt(std::max(0.0, 29 * 29 - x * x - y * y)) - 30);
    };
    ProgramText program;
    program.use(1, 2000);
    for (int level = -2; level >= -20; level -= 2) {
        program.raster(
            [&](double x, double y) { return std::max<double>(level, height(x, y) + 0.3); },
            {{-32, 32}, 44}, {{-32, 32}, 90}, true);
    }
    program.rapid(0, 0, 5);
    for (double angle = 0, radius = 0; radius < 45;) {
        const double x = radius * std::cos(angle);
        const double y = radius * std::sin(angle);
        program.feed(x, y, height(x, y));
        angle += std::min(0.3, 0.424 / std::max(radius, 1e-9));
        radius = 0.05 * angle / full_turn_rad;
    }
    program.retract();
    return program.save(
        folder,
        "stock = { min = [-32, -32, -25], max = [32, 32, 0] }\n"
        "tool = [{ number = 1, shape = 'ball', diameter = 6, flute_length = 30 }]\n");
}

}  // namespace millfield::bench
