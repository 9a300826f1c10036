// Tests jobs that are made of several files: tool tables, projects and set-ups.

#include "tests/support/folder.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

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

}  // namespace
}  // namespace millfield::test
