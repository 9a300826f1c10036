#include "benchmarks/support/program_text.hpp"
#include "benchmarks/support/workloads.hpp"

namespace millfield::bench {

std::filesystem::path write_dome(const std::filesystem::path& folder, double scale) {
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
    const double pitch = 0.05 / std::sqrt(scale);
    const double chord = 0.424 / std::sqrt(scale);
    // Near the centre a chord of that length would span too much of a turn.
    constexpr double max_step_rad = 0.3;
    program.rapid(0, 0, 5);
    for (double angle = 0, radius = 0; radius < 45;) {
        const double x = radius * std::cos(angle);
        const double y = radius * std::sin(angle);
        program.feed(x, y, height(x, y));
        angle += radius > 0 ? std::min(max_step_rad, chord / radius) : max_step_rad;
        radius = pitch * angle / full_turn_rad;
    }
    program.retract();
    return program.save(
        folder,
        "stock = { min = [-32, -32, -25], max = [32, 32, 0] }\n"
        "tool = [{ number = 1, shape = 'ball', diameter = 6, flute_length = 30 }]\n");
}

}  // namespace millfield::bench
