// Files as people save them: programs, jobs and rays.

#include "io/csv/rays_file.hpp"
#include "io/job/job_reader.hpp"
#include "io/job/specs.hpp"
#include "io/text/text_file.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using namespace std::string_literals;
using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
    for (std::size_t at = text.find(old); at != std::string::npos;
         at = text.find(old, at + fresh.size())) {
        text.replace(at, old.size(), fresh);
    }
    return text;
}

std::string widened(const std::string& text, bool big_endian) {
    std::string wide;
    for (const char c : text) wide += big_endian ? std::string{0, c} : std::string{c, 0};
    return wide;
}

TEST(SavedPrograms, GiveTheSameMoves) {
    const std::string text =
        "(\xD8"
        "4 (left) X50)\nG0 X1.25 Y2.5 Z3 ; X99\nG1 X4.75 Z-0.5 F100\nM30\n";
    for (const std::string& saved :
         {text, "\xEF\xBB\xBF" + text, "\xFF\xFE" + widened(text, false),
          "\xFE\xFF" + widened(text, true), widened(text, false), replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"), replaced(text, "\n", "\r\r\n"), replaced(text, " ", ""),
          replaced(text, " ", "\t"), replaced(text, " ", "\xC2\xA0"), replaced(text, "G", "N10 g0"),
          replaced(text, "-0.5", " - .50000000000000000"), "\0\0\0"s + text + "%\n\x1a"}) {
        const ParsedProgram read(saved);
        ASSERT_EQ(read.path.moves.size(), 2U) << saved;
        EXPECT_THAT(read.end(), is_at(4.75, 2.5, -0.5, 0));
        EXPECT_EQ(read.path.moves[1].line, 3U);
    }
}

TEST(SavedPrograms, BinaryFilesAreRefused) {
    Rng rng(1);
    std::string noise(10'000, ' ');
    for (char& c : noise) c = static_cast<char>(rng.below(256));
    EXPECT_THAT(refusal_of(noise), HasSubstr("not a text file"));
}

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

TEST(JobFile, FaultsNameTheirKeyAndLine) {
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
        EXPECT_THAT(refusal_of([&] { add_tool(job, spec); }), HasSubstr("--tool")) << spec;
    }
    EXPECT_EQ(spec_of(std::get<Stock>(solid_of_spec("0,0,-1.5,10,20,0"))), "box:0,0,-1.5,10,20,0");
    EXPECT_THAT(refusal_of([] { std::ignore = solid_of_spec("box:1,2,3"); }), HasSubstr("--stock"));
}

TEST(RaysFile, ReadsWhatSpreadsheetsWrite) {
    for (const char* text :
         {"ox,oy,oz,dx,dy,dz\n1.5,2,3,0,0,-2", "1.5,2,3,0,0,-2e0\n\n",
          "sep=;\r\nOX;OY;OZ;DX;DY;DZ\r\n1,5;2;3;0;0;-2\r\n;;;;;\r\n",
          "name\tdz\tdy\tdx\toz\toy\tox\n\"a\"\"\nb\"\t-2\t0\t0\t3\t2\t\"1.5\""}) {
        const std::vector<Ray> rays = read_rays(decode_text("rays.csv", text));
        ASSERT_EQ(rays.size(), 1U) << text;
        EXPECT_THAT(rays[0].origin, is_at(1.5, 2, 3));
        EXPECT_THAT(rays[0].direction, is_at(0, 0, -1));
    }
}

TEST(RaysFile, FaultsNameTheirLine) {
    for (const std::string row :
         {"1,2,3", "1,2,3,0,0,0", "1,2,nan,0,0,1", "#N/A,2,3,0,0,1", "\"1,2,3,0,0,1"}) {
        const SourceText file = decode_text("rays.csv", "ox,oy,oz,dx,dy,dz\n" + row);
        EXPECT_THAT(refusal_of([&] { std::ignore = read_rays(file); }),
                    StartsWith("rays.csv:2: error"));
    }
}

}  // namespace
}  // namespace millfield::test
