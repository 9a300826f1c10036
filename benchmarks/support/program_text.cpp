#include "benchmarks/support/program_text.hpp"

#include <fmt/core.h>

#include "io/output_file.hpp"

namespace millfield::bench {
namespace {

std::string move_words(int code, const Vec3& end) {
    return fmt::format("G{} X{:.4f} Y{:.4f} Z{:.4f}", code, end.x(), end.y(), end.z());
}

}  // namespace

std::filesystem::path save_job(const std::filesystem::path& folder, std::string_view name,
                               std::string_view program, std::string_view setup) {
    std::filesystem::create_directories(folder);
    write_file(folder / name, program, {});
    write_file(folder / "job.toml", fmt::format("program = '{}'\n{}", name, setup), {});
    return folder / "job.toml";
}

void ProgramText::use(int tool, int feed_mm_min) {
    text_ += fmt::format("T{} M6\nS8000 M3\n", tool);
    set_feed(feed_mm_min);
}

void ProgramText::set_feed(int feed_mm_min) {
    text_ += fmt::format("F{}\n", feed_mm_min);
}

void ProgramText::rapid(double x, double y, double z) {
    text_ += move_words(0, {x, y, z}) + "\n";
}

void ProgramText::feed(double x, double y, double z) {
    text_ += move_words(1, {x, y, z}) + "\n";
}

void ProgramText::arc(const Vec3& end, double i, double j) {
    text_ += fmt::format("{} I{:.4f} J{:.4f}\n", move_words(3, end), i, j);
}

void ProgramText::retract() {
    text_ += "G0 Z5\n";
}

void ProgramText::raster(const HeightField& height, Spacing across, Spacing along, bool along_x) {
    for (int row = 0; row < across.count; ++row) {
        for (int i = 0; i < along.count; ++i) {
            const double x = along_x ? along.zigzag(row, i) : across[row];
            const double y = along_x ? across[row] : along.zigzag(row, i);
            if (row + i == 0) rapid(x, y, 5);
            feed(x, y, height(x, y));
        }
    }
    retract();
}

std::filesystem::path ProgramText::save(const std::filesystem::path& folder,
                                        std::string_view setup) const {
    return save_job(folder, "program.nc", text_ + "M30\n", setup);
}

}  // namespace millfield::bench
