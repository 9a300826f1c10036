// Tools and stock from headers, tables, projects and meshes.

#include <fmt/core.h>

#include "core/model/setup.hpp"
#include "fuzz/readers.hpp"
#include "io/job/specs.hpp"
#include "io/mesh/stl_file.hpp"
#include "octree/volume.hpp"
#include "tests/support/folder.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

TEST(Header, DescribesTools) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"(T2 D=0.25 CR=0.125 - ZMIN=-1 - BALL END MILL)\nG20", "ball Ø6.35"},
        {"(T2 D=10. CR=1. - bullnose end mill)", "bull Ø10 R1"},
        {"(T2 D=8 CR=0 TAPER=30DEG - chamfer mill)", "cone Ø8 60°"},
        {"(T2 D=8 CR=0 TAPER=135DEG - drill)", "cone Ø8 135°"},
        {"(T2|6MM EM|H0)\nG20", "flat Ø6"},
        {"( T2 | 1/2 BALL ENDMILL | H2 | D2 )", "ball Ø12.7"},
        {"(TOOL - 2 DIA. OFF. - 2 LEN. - 2 DIA. - 4.5)", "flat Ø4.5"},
        {"( T2 : 3.175 )", "flat Ø3.175"},
        {"(TOOL/MILL,6,3,20,0)", "ball Ø6"},
        {"(TOOL/DRILL,5,120,40)", "cone Ø5 120°"},
        {"( 1-1/4\" 4 FLUTE END MILL )\n( DRILL 4X 1/4\" HOLES )", "flat Ø31.75"},
        {"(T2 2 FLUTES 6MM END MILL)", "flat Ø6"},
        {"(T2 90° CHAMFER MILL 10MM)", "cone Ø10 90°"},
        {"(T2 6MM 60\xB0 V BIT)", "cone Ø6 60°"},
        {"; M6 TAP", "flat Ø6"},
    };
    for (const auto& [text, tool] : cases) {
        const ParsedProgram read(text + "\nT2 M6\nG0 X0 Y0 Z0\nG1 X1 F9");
        ASSERT_EQ(read.path.cutters.size(), 1U) << text;
        EXPECT_EQ(describe(read.path.cutters[0]), tool);
        EXPECT_THAT(read.warnings, HasSubstr("part.nc:1: note: T2"));
    }
}

TEST(Header, IsNotTakenFromChatterOrOverTheJob) {
    EXPECT_TRUE(ParsedProgram("(2D Contour 3)\n(drill 4 corners)\n(T1 done at 10.5)\nG1 X1 F9")
                    .path.cutters.empty());
    Job job;
    add_tool(job, "1=ball:3");
    EXPECT_EQ(
        describe(ParsedProgram("(T1 D=9 CR=0 - flat end mill)\nG1 X1 F9", job).path.cutters.at(0)),
        "ball Ø3");
}

TEST(Header, DescribesStock) {
    for (const std::string text :
         {"(STOCK/BLOCK,100,50,10,20,0,10)", "(stockMin:-20,0,-10)\n(stockMax:80,50,0)",
          "(stockMin:-20.00mm, 0.00mm, -10.00mm)\n(stockMax:80.00mm, 50.00mm, 0.00mm)"}) {
        EXPECT_EQ(spec_of(ParsedProgram(text + "\nG0 X1").path.stock.box.value_or(Box())),
                  "box:-20,0,-10,80,50,0");
    }
}

TEST(FittedStock, IsABarForWrappedWork) {
    const ParsedProgram read("(T1 D=4 CR=2 - ball)\nG0 X0 Y0 Z30 A0\nG1 Z10 F9\nX20 A720");
    EXPECT_EQ(spec_of(fit_stock(read.path)), "cylinder:-4,0,0,20,28,x");
}

/// Two 10 mm cubes, one 10 mm above the other.
std::vector<Vec3> two_cubes() {
    std::vector<Vec3> corners;
    for (const double z : {0.0, 20.0}) {
        for (const Triangle& triangle : block({Vec3(0, 0, z), Vec3(10, 10, z + 10)}))
            corners.insert(corners.end(), triangle.begin(), triangle.end());
    }
    return corners;
}

std::string ascii_stl(const std::vector<Vec3>& corners) {
    std::string text = "solid cubes\n";
    for (const Vec3& corner : corners)
        text += fmt::format(" vertex {} {} {}\r\n", corner.x(), corner.y(), corner.z());
    return text;
}

std::string binary_stl(const std::vector<Vec3>& corners) {
    std::string bytes = fmt::format("{:80}", "solid, but binary");
    const auto append = [&](auto value) {
        bytes.append(std::bit_cast<std::array<char, 4>>(value).data(), 4);
    };
    append(static_cast<std::uint32_t>(corners.size() / 3));
    for (std::size_t i = 0; i < corners.size(); ++i) {
        bytes.append(i % 3 == 0 ? 12 : 0, '\0');
        for (const double value : corners[i]) append(static_cast<float>(value));
        bytes.append(i % 3 == 2 ? 2 : 0, '\0');
    }
    return bytes;
}

TEST(MeshStock, IsCutExactly) {
    const ParsedProgram read("(T1 D=4 CR=0 - flat)\nG0 X-5 Y5 Z7\nG1 X15 F9");
    std::vector<Vec3> inside_out = two_cubes();
    std::ranges::reverse(inside_out);
    for (const std::string& bytes : {ascii_stl(two_cubes()), binary_stl(inside_out)}) {
        const Workpiece part =
            TestJob{mesh_of_stl("cubes.stl", bytes, Units::mm), read.path}.milled();
        Tracer tracer(part);
        EXPECT_THAT(tracer.first_hit({{5, 5, 50}, -Vec3::UnitZ()}).value_or(Hit{}).point,
                    is_at(5, 5, 7, 1e-6));
        EXPECT_THAT(tracer.first_hit({{1, 1, 15}, Vec3::UnitZ()}).value_or(Hit{}).normal,
                    is_at(0, 0, -1));
        EXPECT_FALSE(tracer.is_material({1, 1, 15}));
        Progress progress;
        EXPECT_NEAR(removed_volume(part, progress).mm3, 40 * 13, 0.26);
    }
}

TEST(MeshStock, MustBeClosedAndWhole) {
    const auto refusal = [](const std::string& bytes) {
        return refusal_of([&] { std::ignore = mesh_of_stl("a.stl", bytes, Units::mm); });
    };
    std::vector<Vec3> corners = two_cubes();
    EXPECT_THAT(refusal(binary_stl(corners).substr(0, 500)), HasSubstr("cut short"));
    std::swap(corners[0], corners[1]);
    EXPECT_THAT(refusal(ascii_stl(corners)), HasSubstr("opposite ways"));
    corners.erase(corners.begin(), corners.begin() + 3);
    EXPECT_THAT(refusal(ascii_stl(corners)),
                AllOf(HasSubstr("not closed"), HasSubstr("(10, 0, 10)")));
}

using SetUpFiles = InFolder;

TEST_F(SetUpFiles, ToolTablesAndCamoticsProjects) {
    write("slot one.nc", "G21 T2 M6\nG0 X-5 Y5 Z-2\nG1 X25 F600\n");
    write("tool.tbl", "T1 P1 D3\nT2 P2 Z+40 D+6.000 ;ball nose\n");
    write(
        "new.camotics",
        R"({"files": ["slot one.nc"], "tools": {"2": {"shape": "ballnose", "units": "imperial", "diameter": 0.25}},
                              "workpiece": {"bounds": {"min": [0, 0, -5], "max": [20, 10, 0]}}})");
    write("old.xml",
          "<camotics><nc-files> slot%20one.nc </nc-files><workpiece-min "
          "v='(0,0,-5)'/><workpiece-max v='(20,10,0)'/>"
          "<tool_table><tool number='2' radius='3' length='3' "
          "shape='CONICAL'/></tool_table></camotics>");
    EXPECT_THAT(run({"simulate", "slot one.nc", "--tool-table", "tool.tbl"}).out,
                HasSubstr("ball Ø6\n"));
    EXPECT_THAT(run({"simulate", "new.camotics"}).out,
                AllOf(HasSubstr("ball Ø6.35"), HasSubstr("20 × 10 × 5")));
    EXPECT_THAT(run({"simulate", "old.xml"}).out,
                AllOf(HasSubstr("cone Ø6 90°"), HasSubstr("20 × 10 × 5")));
}

TEST_F(SetUpFiles, APartCanBeFlippedBetweenPrograms) {
    write("slot.nc", "G21 G0 X-5 Y3 Z-2\nG1 X25 F600\n");
    write("job.toml",
          "program = ['slot.nc', { file = 'slot.nc', rotate_deg = [180, 0, 0], origin = [0, 10, "
          "-5] }]\n"
          "stock = { min = [0, 0, -5], max = [20, 10, 0] }\ntool = [{ number = 1, shape = 'flat', "
          "diameter = 2 }]");
    write("rays.csv", "10,3,9,0,0,-1\n10,7,-9,0,0,1\n");
    EXPECT_THAT(
        run({"probe", "job.toml", "--rays", "rays.csv"}).out,
        HasSubstr("10,3,-2.00000002,0,0,1,2,1,1\n1,6.00000002,10,7,-2.99999998,0,0,-1,2,1,2\n"));
}

std::string mutated(std::string text, Rng& rng) {
    const auto place = [&] {
        return static_cast<std::size_t>(rng.below(static_cast<int>(text.size())));
    };
    for (int edits = 1 + rng.below(3); edits > 0; --edits) {
        const std::size_t at = place();
        const std::string piece = text.substr(place(), 1 + rng.below(12));
        const int kind = rng.below(4);
        if (kind == 0) text[at] = static_cast<char>(rng.below(256));
        if (kind == 1) text[at] = static_cast<char>('0' + rng.below(10));
        if (kind == 2) text.erase(at, piece.size());
        if (kind == 3) text.insert(at, piece);
    }
    return text;
}

using Readers = InFolder;

TEST_F(Readers, AcceptOrRefuseWhateverIsDoneToGoodInput) {
    const std::map<std::string, bool (*)(std::string_view)> readers = {
        {"gcode", fuzz::gcode},
        {"apt", fuzz::apt},
        {"job", fuzz::job},
        {"camotics", fuzz::camotics},
        {"tool_table", fuzz::tool_table},
        {"stl", fuzz::stl},
        {"three_mf", fuzz::three_mf},
        {"rays", fuzz::rays},
        {"workpiece", fuzz::workpiece}};
    for (const auto& [name, read] : readers) {
        for (const auto& seed :
             std::filesystem::directory_iterator(MILLFIELD_SOURCE "/fuzz/seeds/" + name)) {
            Rng rng(1);
            const std::string good = contents(seed.path());
            EXPECT_TRUE(read(good)) << seed;
            for (int trial = 0; trial < 1500; ++trial) {
                const std::string text = mutated(good, rng);
                EXPECT_NO_THROW(read(text)) << text;
            }
        }
    }
}

}  // namespace
}  // namespace millfield::test
