#include "benchmarks/support/program_text.hpp"
#include "benchmarks/support/workloads.hpp"

namespace millfield::bench {
namespace {

void plunge(ProgramText& program, double x, double y, double z) {
    program.rapid(x, y, 5);
    program.set_feed(300);
    program.feed(x, y, z);
    program.set_feed(800);
}

/// Cuts a rounded rectangle about X50 Y50, which is larger for each `ring`.
void cut_ring(ProgramText& program, int ring, double z) {
    const double w = 8 + 5 * ring;
    const double h = 5 * ring;
    const double r = std::min(2.0 * ring, 8.0);
    const auto corner = [&](double x, double y, double i, double j) {
        program.feed(50 + x, 50 + y, z);
        program.arc({50 + x + i + j, 50 + y + j - i, z}, i, j);
    };
    program.feed(50 + w, 50, z);
    corner(w, h - r, -r, 0);
    corner(r - w, h, 0, -r);
    corner(-w, r - h, r, 0);
    corner(w - r, -h, 0, r);
    program.feed(50 + w, 50, z);
}

void cut_bore_and_slot(ProgramText& program, double z) {
    plunge(program, 116, 70, z);
    for (const double radius : {4, 9}) {
        program.feed(116 + radius, 70, z);
        program.arc({116 + radius, 70, z}, -radius, 0);
    }
    program.retract();
    program.rapid(150, 22, 5);
    program.rapid(150, 22, z);
    program.feed(108, 22, z);
    program.retract();
}

}  // namespace

std::filesystem::path write_pocket(const std::filesystem::path& folder) {
    ProgramText program;
    program.use(1, 800);
    program.rapid(50, 50, 5);
    for (int level = 1; level <= 6; ++level) {
        const double z = -2.5 * level;
        plunge(program, 42, 50, z);
        program.feed(58, 50, z);
        for (int ring = 1; ring <= 6; ++ring) cut_ring(program, ring, z);
        program.retract();
    }
    for (const double z : {-5, -10, -15, -20}) cut_bore_and_slot(program, z);
    return program.save(
        folder,
        "stock = { min = [0, 0, -20], max = [140, 100, 0] }\n"
        "tool = [{ number = 1, shape = 'flat', diameter = 10, flute_length = 30 }]\n"
        "material = { name = 'al7075-t6' }\n");
}

}  // namespace millfield::bench
