#include "tests/support/shop_jobs.hpp"

#include <fmt/format.h>

#include "io/mesh/stl_file.hpp"
#include "io/output_file.hpp"
#include "tests/support/random_job.hpp"
#include "tests/support/shop_program.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

namespace fs = std::filesystem;
using std::numbers::pi;

/// Adaptive clearing with a flat Ø10, 20 mm deep: helical entries, spirals and trochoids.
fs::path adaptive(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(10, scale), {80, 100});
    ShopProgram job;
    job.use(1, 12000);
    for (const Place& middle : grid.centres) {
        const Place centre = middle - Place(0, 12);
        job.put("G0 {}\nG0 Z1\nG1 Z0 F600\nG3 Z-20 I-4 P20\nG3 I-4\nF3000",
                xy(centre + Place(4, 0)));
        for (double angle = 0, radius = 4; radius < 28;) {
            angle += 0.55 / radius;
            radius = 4 + 0.5 * angle / full_turn_rad;
            const double squared = 1 - 0.1 * (radius - 4) / 24 * std::cos(4 * angle);
            job.put("G1 {}", xy(centre + polar(radius * squared, angle)));
        }
        job.put("G0 Z10\nG0 {}\nG0 Z1\nG1 Z0 F600\nG3 Z-20 J-3 P20\nF3000",
                xy(centre + Place(-28, 52)));
        for (int loop = 0; loop < 140; ++loop) {
            const Place hub = centre + Place(0.4 * loop - 28, 49);
            for (int i = 1; i <= 6; ++i)
                job.put("G1 {}", xy(hub + polar(3, pi / 2 + pi * i / 6) + Place(0.4 * i / 6, 0)));
            job.put("G3 {} J3", xy(hub + Place(0.4, 3)));
        }
        job.put("G0 Z10");
    }
    return job.save(folder, plate_of(grid.size, 25), held_tool(1, "flat", 25, 35, "diameter = 10"));
}

/// A mould's core with draft, roughed with a flat Ø16 and finished in Z levels with a bull Ø8 R1.
fs::path z_levels(const fs::path& folder, double scale) {
    ShopProgram job;
    const auto put_outline = [&](double z, double offset, int count) {
        for (int i = 0; i <= count; ++i) {
            const double a = full_turn_rad * i / count;
            const double radius = (26 + offset - 0.14 * z + 4 * (1 - std::exp(z / 4))) *
                                  (1 + 0.12 * std::cos(2 * a) + 0.04 * std::cos(5 * a));
            job.put("G1 {} Z{:.3f}", xy(polar(radius, a)), z);
        }
    };
    job.use(1, 8000);
    for (int z = -3; z >= -30; z -= 3) {
        job.put("G0 X75 Y0\nG0 Z{}\nF2000", z);
        for (const double offset : {36, 27, 18, 9}) put_outline(z, offset, 90);
        job.put("G0 Z10");
    }
    job.use(2, 14000);
    job.put("X40\nG1 Z0 F2500");
    const int levels = scaled_count(200, scale);
    for (int level = 1; level <= levels; ++level) put_outline(-29.9 * level / levels, 4, 500);
    job.put("G0 Z10");
    return job.save(folder, "min = [-50, -45, -40]\nmax = [50, 45, 0]",
                    held_tool(1, "flat", 32, 45, "diameter = 16") +
                        held_tool(2, "bull", 32, 45, "diameter = 8\ncorner_radius = 1"));
}

/// Raster finishing of a wavy mould face with a bull Ø10 R2.
fs::path bull_raster(const fs::path& folder, double scale) {
    ShopProgram job;
    job.use(1, 12000);
    job.put("X-6\nG1 Z0 F2500");
    const int rows = scaled_count(320, scale);
    for (int row = 0; row <= rows; ++row) {
        for (int i = 0; i <= 320; ++i) {
            const double x = -6 + 0.35 * (row % 2 == 0 ? i : 320 - i);
            const double y = 80.0 * row / rows;
            job.put("{} Z{:.3f}", xy({x, y}),
                    -8 + 4 * std::sin(x / 13) * std::cos(y / 11) + 2 * std::sin((x + y) / 23));
        }
    }
    job.put("G0 Z10");
    return job.save(folder, plate_of({100, 80}, 25),
                    held_tool(1, "bull", 20, 35, "diameter = 10\ncorner_radius = 2"));
}

/// Helical bores with a flat Ø6, each with a finishing circle.
fs::path bores(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(200, scale), {16, 16});
    ShopProgram job;
    job.use(1, 12000);
    for (const Place& centre : grid.centres) {
        job.put("G0 {}\nG0 Z1\nG1 Z0.5 F900", xy(centre + Place(2.4, 0)));
        for (int turn = 0; turn < 32; ++turn) job.put("G3 Z{} I-2.4", -turn / 2.0);
        job.put("G3 I-2.4\nG1 X{}\nG3 I-2.5\nG1 X{}\nG0 Z10", centre.x() + 2.5, centre.x());
    }
    return job.save(folder, plate_of(grid.size, 20), held_tool(1, "flat", 18, 25, "diameter = 6"));
}

/// M10 × 1.5 holes, drilled and then milled with a single-tooth thread cutter.
fs::path threaded_holes(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(50, scale), {16, 16});
    ShopProgram job;
    job.use(1, 3000);
    put_holes(job, grid.centres, "G98 G81 Z-19 R2 F300");
    job.use(2, 8000);
    for (const Place& centre : grid.centres) {
        job.put("G0 {}\nG0 Z-14\nG3 X{} Z-13.625 I0.75 F400", xy(centre), centre.x() + 1.5);
        job.put("G3 Z1.375 I-1.5 P10\nG1 X{}\nG0 Z10", centre.x());
    }
    return job.save(
        folder, plate_of(grid.size, 15),
        held_tool(1, "cone", 30, 40, "diameter = 8.5\ntip_angle_deg = 118") +
            held_tool(2, "profile", 2, 25,
                      "profile = [[2.4, 0], [3.5, 0.635], [3.5, 0.765], [2.4, 1.4], [2.4, 2]]"));
}

/// V-carving of script letters with a 60° bit, whose depth follows the stroke's width.
fs::path v_carving(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(400, scale), {14, 22});
    Rng rng(0);
    ShopProgram job;
    job.use(1, 18000);
    for (const Place& centre : grid.centres) {
        for (int stroke = 0; stroke < 3; ++stroke) {
            const auto [a, b, p, q] =
                std::array{rng.between(2, 5), rng.between(2, 5), rng.between(0, full_turn_rad),
                           rng.between(0, full_turn_rad)};
            const auto place_at = [&, a = a, b = b, p = p, q = q](double t) {
                return xy(centre + Place(5 * std::sin(a * t + p), 8 * std::sin(b * t + q)));
            };
            job.put("G0 {}\nG1 Z0 F1500", place_at(0));
            for (int i = 1; i < 80; ++i) {
                const double t = i / 80.0;
                job.put("{} Z{:.3f}", place_at(t),
                        -2.2 * std::pow(std::sin(pi * t), 0.6) * (0.7 + 0.3 * std::cos(7 * t + p)));
            }
            job.put("{} Z0\nG0 Z3", place_at(1));
        }
    }
    return job.save(folder, plate_of(grid.size, 18),
                    held_tool(1, "cone", 12, 25, "diameter = 12\ntip_angle_deg = 60"));
}

/// A plate with 5,000 holes, spotted and then peck drilled through.
fs::path drilling(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(5000, scale), {6, 6});
    ShopProgram job;
    job.use(1, 6000);
    put_holes(job, grid.centres, "G99 G81 Z-1.7 R1 F300");
    job.use(2, 6000);
    put_holes(job, grid.centres, "G99 G83 Z-13.5 R1 Q2 F400");
    return job.save(folder, plate_of(grid.size, 12),
                    held_tool(1, "cone", 8, 20, "diameter = 6\ntip_angle_deg = 90") +
                        held_tool(2, "cone", 20, 30, "diameter = 3\ntip_angle_deg = 118"));
}

/// Isolation of pairs of pads and their tracks with a 0.1 mm V-bit, and drilling.
fs::path circuit_board(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(1064, scale), {5.08, 5.08});
    Rng rng(0);
    std::vector<Place> holes;
    ShopProgram job;
    job.use(1, 20000);
    for (const Place& centre : grid.centres) {
        const double turn = rng.below(8) * pi / 4;
        for (const double side : {0.0, pi}) holes.emplace_back(centre - polar(1.27, turn + side));
        for (const double gap : {0.06, 0.14}) {
            const double neck = std::asin((0.15 + gap) / (0.8 + gap));
            const auto corner = [&](int i) {
                const double pad = turn + (i < 23 ? 0 : pi);
                return xy(
                    centre - polar(1.27, pad) +
                    polar(0.8 + gap, pad + neck + (full_turn_rad - 2 * neck) * (i % 23) / 22));
            };
            job.put("G0 {}\nG1 Z-0.06 F100\nF400", corner(45));
            for (int i = 0; i < 46; ++i) job.put("{}", corner(i));
            job.put("G0 Z1");
        }
    }
    job.use(2, 20000);
    put_holes(job, holes, "G99 G81 Z-2 R1 F200");
    return job.save(
        folder, plate_of(grid.size, 1.6),
        held_tool(1, "cone", 6, 15, "diameter = 3.175\ntip_angle_deg = 30\ntip_diameter = 0.1") +
            held_tool(2, "cone", 7, 15, "diameter = 0.8\ntip_angle_deg = 130"));
}

/// The place (u, v) after some quarter turns about a centre.
std::string turned(const Place& centre, int quarters, double u, double v) {
    return xy(centre + polar(u, quarters * pi / 2) + polar(v, (quarters + 1) * pi / 2));
}

/// Nested parts on a sheet of 3 m²: engraving, holes and outlines with tabs, by small tools.
fs::path nested_sheet(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(200, scale), {120, 120});
    ShopProgram job;
    job.use(1, 20000);
    for (const Place& centre : grid.centres) {
        job.put("G0 {}\nG0 Z1\nG1 Z-0.5 F2000", xy(centre));
        for (int i = 1; i <= 160; ++i)
            job.put("{}",
                    xy(centre + Place(25 * std::sin(3 * pi * i / 80), 15 * std::sin(pi * i / 20))));
        job.put("G0 Z5");
    }
    job.use(2, 18000);
    for (const Place& centre : grid.centres) {
        for (int k = 0; k < 4; ++k)
            job.put("G0 {}\nG0 Z1\nG2 Z-12.2 I-1 P7 F1000\nG2 I-1\nG0 Z5",
                    turned(centre, k, 35, 35));
        job.put("G0 {}\nG0 Z1", turned(centre, 0, -45, -55));
        for (const double z : {-3.0, -6.0, -9.0, -12.2}) {
            job.put("G1 Z{} F600\nF3000", z);
            for (int k = 0; k < 4; ++k) {
                const auto side = [&](double u) { return turned(centre, k, u, -55); };
                if (z < -10)
                    job.put("G1 {}\n{} Z-9\n{}\n{} Z{}", side(-6), side(-3), side(3), side(6), z);
                job.put("G1 {}\nG3 {} R10", side(45), turned(centre, k, 55, -45));
            }
        }
        job.put("G0 Z5");
    }
    return job.save(folder, plate_of(grid.size, 12),
                    held_tool(1, "flat", 4, 15, "diameter = 1") +
                        held_tool(2, "flat", 15, 22, "diameter = 3.175"));
}

/// 5-axis swarf milling of a leaning wall with a flat Ø10, in APT.
fs::path swarf(const fs::path& folder, double scale) {
    ShopProgram job{
        "UNITS/MM\nLOADTL/1\nSPINDL/10000,RPM,CLW\nFROM/70,0,30,0,0,1\nFEDRAT/1500,MMPM\n",
        "FINI\n"};
    const auto go_to = [&](const char* before, double a, double radius, double lift) {
        const double lean = radians(12 + 7 * std::sin(3 * a));
        const Place tilt =
            polar(-std::sin(lean), a) + polar(std::sin(radians(6 * std::cos(2 * a))), a + pi / 2);
        const Vec3 axis = Vec3(tilt.x(), tilt.y(), std::cos(lean)).normalized();
        const Place place = polar(radius + 2 * std::cos(4 * a), a);
        const Vec3 tip = Vec3(place.x(), place.y(), -20) + lift * axis;
        job.put("{}GOTO/{:.4f},{:.4f},{:.4f},{:.7f},{:.7f},{:.7f}", before, tip.x(), tip.y(),
                tip.z(), axis.x(), axis.y(), axis.z());
    };
    for (const double lift : {45, 0}) go_to("RAPID\n", 0, 64, lift);
    const int passes = scaled_count(20, scale);
    for (int pass = 1; pass <= passes; ++pass) {
        for (int i = 0; i <= 500; ++i)
            go_to("", full_turn_rad * i / 500, 58 - 12.0 * pass / passes, 0);
    }
    go_to("", 0, 64, 0);
    go_to("RAPID\n", 0, 64, 45);
    return job.save(folder, "shape = 'cylinder'\nbase = [0, 0, -30]\ndiameter = 100\nlength = 30",
                    held_tool(1, "flat", 30, 45, "diameter = 10"));
}

/// Wrapped 4-axis work on a bar: turned down with a flat Ø8, and finished on a spiral with a ball
/// Ø4.
fs::path wrapped_bar(const fs::path& folder, double scale) {
    ShopProgram job;
    const int roughing_deg = 360 * scaled_count(20, std::sqrt(scale));
    job.put("T1 M6\nS10000 M3\nG0 X-6 Y0 Z40 A0\nG0 Z24\nG1 X106 A{} F600\nG0 Z40", roughing_deg);
    job.put("T2 M6\nS16000 M3\nG0 X-3 Y0 Z40\nG1 Z22 F1500");
    const int degrees = 360 * scaled_count(280, scale);
    for (int i = 0; i <= degrees; ++i) {
        const double x = -3 + 106.0 * i / degrees;
        const double z = 21.5 + 1.2 * std::sin(6 * radians(i) + x / 8) * std::cos(x / 15) +
                         0.8 * std::sin(x / 6);
        job.put("X{:.4f} Z{:.3f} A{}", x, z, roughing_deg + i);
    }
    job.put("G0 Z40");
    return job.save(folder,
                    "shape = 'cylinder'\nbase = [0, 0, 0]\ndiameter = 50\nlength = 100\naxis = 'x'",
                    held_tool(1, "flat", 15, 30, "diameter = 8") +
                        held_tool(2, "ball", 12, 25, "diameter = 4"));
}

/// A casting of 100,000 triangles as stock, skimmed by 0.3 mm with a ball Ø8, with its flange
/// faced.
fs::path casting(const fs::path& folder, double scale) {
    const auto bump = [](double x, double y) {
        return 12 * std::exp(-(Place(x, y) - Place(50, 40)).squaredNorm() / 600);
    };
    ShopProgram job;
    job.use(1, 12000);
    job.put("X-5\nG1 Z-12 F2500");
    const int rows = scaled_count(200, std::sqrt(scale));
    for (int row = 0; row <= rows; ++row) {
        for (int i = 0; i <= rows; ++i) {
            const double x = -5 + 110.0 * (row % 2 == 0 ? i : rows - i) / rows;
            const double y = 80.0 * row / rows;
            const Vec3 normal =
                Vec3(bump(x, y) * (x - 50), bump(x, y) * (y - 40), 300).normalized();
            const Vec3 tip = Vec3(x, y, bump(x, y) - 16) + 3.7 * normal;
            job.put("{} Z{:.3f}", xy(tip.head<2>()), tip.z());
        }
    }
    job.put("G0 Z10");
    job.use(2, 8000);
    job.put("X-10 Y3\nZ-12.5\nG1 X97 F1500\nY77\nX3\nY-10\nG0 Z10");
    fs::path file = job.save(folder, "shape = 'mesh'\nfile = 'casting.stl'",
                             held_tool(1, "ball", 16, 35, "diameter = 8") +
                                 held_tool(2, "flat", 16, 35, "diameter = 12"));
    TriangleMesh mesh;
    const auto rough_top = [&](double x, double y) {
        return bump(x, y) - 12 + 0.03 * std::sin(2.1 * x) * std::sin(1.7 * y);
    };
    for (const Triangle& triangle : relief({Vec3(0, 0, -25), Vec3(100, 80, 0)},
                                           scaled_count(222, std::sqrt(scale)), rough_top)) {
        const auto first = static_cast<std::uint32_t>(mesh.vertices.size());
        for (const Vec3& corner : triangle) mesh.vertices.emplace_back(corner.cast<float>());
        mesh.triangles.push_back({first, first + 1, first + 2});
    }
    write_file(folder / "casting.stl", stl_of(mesh), {});
    return file;
}

/// A lobed wall on a ramp and a bore, with a flat Ø10, and then the same program as a spring pass.
fs::path spring_pass(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(10, scale), {80, 80});
    ShopProgram job;
    job.use(1, 10000);
    for (const Place& centre : grid.centres) {
        job.put("G0 {}\nG0 Z1\nG1 Z0 F1500", xy(centre + Place(30, 0)));
        for (int i = 1; i <= 8 * 300; ++i) {
            const double a = full_turn_rad * i / 300;
            job.put("{} Z{:.3f}", xy(centre + polar(27 + 3 * std::cos(5 * a), a)),
                    std::max(-14.0, -i / 150.0));
        }
        job.put("G0 Z10\nG0 {}\nG0 Z1\nG3 Z-14 I-4 P10\nG3 I-4\nG0 Z10", xy(centre + Place(4, 0)));
    }
    return job.save(folder, plate_of(grid.size, 20), held_tool(1, "flat", 22, 30, "diameter = 10"),
                    "['part.nc', 'part.nc']");
}

/// A plate faced by mills that have a diameter and nothing else, as a program's header gives them.
fs::path facing(const fs::path& folder, double scale) {
    const int width = 60 * scaled_count(10, scale);
    ShopProgram job;
    std::string tools;
    int number = 0;
    for (const int diameter : {50, 63, 80}) {
        job.use(++number, 3000);
        job.put("X-45 Y10\nZ{}\nF1200", -0.5 * number);
        for (int row = 0; 0.7 * diameter * row < width; ++row)
            job.put("G1 Y{:.3f}\nX{}", 10 + 0.7 * diameter * row, row % 2 == 0 ? 245 : -45);
        job.put("G0 Z15");
        tools +=
            fmt::format("[[tool]]\nnumber = {}\nshape = 'flat'\ndiameter = {}\n", number, diameter);
    }
    return job.save(folder, plate_of({200, width}, 20), tools);
}

/// A set-up from below: pockets stepped down past the flutes' length, with rapids beside walls.
fs::path flipped(const fs::path& folder, double scale) {
    const FeatureGrid grid(scaled_count(40, scale), {60, 60});
    ShopProgram job;
    job.use(1, 12000);
    for (const Place& centre : grid.centres) {
        for (int level = 1; level <= 6; ++level) {
            job.put("G0 {}\nG0 Z{}\nG1 Z{} F500\nF2500", xy(centre), 4 - 3 * level, -3 * level);
            for (const double half : {6, 12, 18}) {
                job.put("G1 {}", turned(centre, 0, half, 0));
                for (int k = 0; k < 4; ++k)
                    job.put("G1 {}\nG3 {} R4", turned(centre, k, half, half - 4),
                            turned(centre, k, half - 4, half));
                job.put("G1 {}", turned(centre, 0, half, 0));
            }
            job.put("G0 Z10");
        }
    }
    return job.save(
        folder, fmt::format("min = [{}, 0, 0]\nmax = [0, {}, 25]", -grid.size.x(), grid.size.y()),
        held_tool(1, "flat", 16, 34, "diameter = 12.7"),
        "[{ file = 'part.nc', rotate_deg = [0, 180, 0], origin = [0, 0, 0] }]");
}

}  // namespace

std::span<const ShopJob> shop_jobs() {
    static constexpr std::array<ShopJob, 15> all = {{{"Adaptive", adaptive},
                                                     {"Levels", z_levels},
                                                     {"Raster", bull_raster},
                                                     {"Bores", bores},
                                                     {"Threads", threaded_holes},
                                                     {"Carving", v_carving},
                                                     {"Drilling", drilling},
                                                     {"Board", circuit_board},
                                                     {"Sheet", nested_sheet},
                                                     {"Swarf", swarf},
                                                     {"Wrapped", wrapped_bar},
                                                     {"Casting", casting},
                                                     {"Spring", spring_pass},
                                                     {"Facing", facing},
                                                     {"Flipped", flipped}}};
    return all;
}

}  // namespace millfield::test
