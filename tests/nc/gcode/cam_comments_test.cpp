// Tests reading tools and stock from a program's comments.

#include "core/model/stock_fit.hpp"
#include "io/job/specs.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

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

}  // namespace
}  // namespace millfield::test
