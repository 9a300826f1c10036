// Tests reading job files, and the short forms of tools and stock.

#include "io/job/job_reader.hpp"

#include "io/job/specs.hpp"
#include "io/text/text_file.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

Job job_of(const std::string& text) {
    return read_job_file(decode_text("work/job.toml", text));
}

TEST(JobFile, TakesEveryKey) {
    const Job job = job_of(R"(program = ["a.nc", 'sub\b.nc']
units = "inch"
stock = { shape = "cylinder", base = [1, 2, 3.5], diameter = 20, length = 40, axis = "x" }
fixture = [{ min = [0, 0, 0], max = [1, 1, 1] }, { shape = "mesh", file = "vice.stl" }]
material = { name = "al7075-t6", ktc = 800 }
machine = { table = ["A", "C"], reverse = ["C"], rapid_mm_min = 20000 }
[[tool]]
number = 7
shape = "bull"
diameter = 10
corner_radius = 1
flute_length = 30
length = 45
holder = [{ diameter = 30, length = 40 }]
flutes = 3
helix_deg = 45
)");
    EXPECT_EQ(job.programs.at(1).file, "work/sub/b.nc");
    EXPECT_EQ(job.units, Units::inch);
    EXPECT_EQ(spec_of(std::get<Stock>(job.stock.value_or(Solid()))), "cylinder:1,2,3.5,20,40,x");
    EXPECT_EQ(job.fixtures.size(), 2U);
    EXPECT_EQ(job.material.coefficients.at("ktc"), 800);
    EXPECT_EQ(job.machine.table, "AC");
    ASSERT_NE(job.tool(7), nullptr);
    EXPECT_EQ(describe(*job.tool(7)), "bull Ø10 R1");
    EXPECT_EQ(job.tool(7)->holder.at(0).length, 40);
}

TEST(JobFile, ErrorsNameTheirKeyAndLine) {
    const std::string tool = "[[tool]]\nnumber = 1\nshape = 'flat'\n";
    const std::vector<std::array<std::string, 3>> cases = {
        {"progam = 1", "2", "progam"},
        {"[stock]\nmin = [0, 0, 0]\nmax = [5, 5, 0]", "4", "thickness in Z"},
        {"[stock]\nmin = [0, 0]\nmax = [5, 5, 5]", "3", "three numbers"},
        {tool, "2", "no diameter"},
        {tool + "diameter = '6'", "5", "must be a number"},
        {tool + "diameter = 6\ncorner_radius = 1", "6", "bull"},
        {tool + "diameter = 6\n" + tool + "diameter = 8", "7", "twice"},
        {"[machine]\ntable = ['D']", "3", "table"},
        {"= 1", "2", "TOML"},
    };
    for (const auto& [text, line, words] : cases) {
        const std::string job = "program = 'a.nc'\n" + text;
        EXPECT_THAT(refusal_of([&] { job_of(job); }),
                    AllOf(StartsWith("work/job.toml:" + line + ": error"), HasSubstr(words)));
    }
}

TEST(Specs, DescribeToolsAndStock) {
    Job job;
    for (const char* spec : {"4=flat:25.4", "T4=bull:12:1.5", "cone:6:90,flute_length=20"})
        add_tool(job, spec);
    ASSERT_EQ(job.tools.size(), 1U);
    EXPECT_EQ(describe(job.tools[0]), "bull Ø12 R1.5");
    EXPECT_EQ(job.tool(9)->flute_length, 20);
    for (const char* spec :
         {"flat", "1=fat:6", "1=flat:0", "1=bull:6", "1=flat:6,size=1", "x=flat:6"}) {
        EXPECT_THAT(refusal_of([&] { add_tool(job, spec); }), HasSubstr(spec)) << spec;
    }
    EXPECT_EQ(spec_of(std::get<Stock>(solid_of_spec("0,0,-1.5,10,20,0"))), "box:0,0,-1.5,10,20,0");
    EXPECT_THAT(refusal_of([] { std::ignore = solid_of_spec("box:1,2,3"); }),
                HasSubstr("box:1,2,3"));
}

}  // namespace
}  // namespace millfield::test
