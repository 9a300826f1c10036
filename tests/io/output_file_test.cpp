// Tests that writing a file destroys nothing.

#include "io/output_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <set>

#include "tests/support/folder.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

class SafeOutput : public InFolder {
protected:
    void SetUp() override {
        InFolder::SetUp();
        write("input.nc", "program");
    }

    static std::string attempt(const fs::path& output) {
        const std::vector<fs::path> inputs = {"input.nc"};
        return refusal_of([&] { write_file(output, "new", inputs); });
    }

    static std::set<std::string> listing() {
        std::set<std::string> names;
        for (const fs::directory_entry& entry : fs::directory_iterator("."))
            names.insert(entry.path().filename());
        return names;
    }

    /// Makes a named pipe, and returns its reading end.
    static int open_pipe(const char* name) {
        EXPECT_EQ(mkfifo(name, S_IRUSR | S_IWUSR), 0);
        return open(name, O_RDONLY | O_NONBLOCK);
    }
};

TEST_F(SafeOutput, RefusesAnInputUnderAnyName) {
    fs::create_symlink("input.nc", "soft");
    fs::create_symlink("soft", "softer");
    fs::create_hard_link("input.nc", "hard");
    fs::create_directory_symlink(".", "here");
    for (const char* name : {"input.nc", "./input.nc", "soft", "softer", "hard", "here/input.nc"})
        EXPECT_THAT(attempt(name), HasSubstr("would overwrite the input input.nc")) << name;
    EXPECT_EQ(contents("input.nc"), "program");
}

TEST_F(SafeOutput, RefusesTwoNamesForOneNewFile) {
    fs::create_symlink("a.png", "b.png");
    const std::vector<fs::path> outputs = {"a.png", "b.png"};
    EXPECT_THAT(refusal_of([&] { check_outputs(outputs, {}); }), HasSubstr("named twice"));
}

TEST_F(SafeOutput, RefusesWhatCannotBeAFile) {
    fs::create_directory("folder");
    fs::create_symlink("loop", "loop");
    for (const char* name : {"folder", "loop", "missing/out.csv", "input.nc/out.csv"})
        EXPECT_THAT(attempt(name), HasSubstr("cannot write the file")) << name;
    EXPECT_THAT(listing(), ElementsAre("folder", "input.nc", "loop"));
}

TEST_F(SafeOutput, WritesThroughALinkAndKeepsIt) {
    write("old", "old");
    for (const std::string target : {"old", "absent"}) {
        fs::create_symlink(target, "to-" + target);
        EXPECT_EQ(attempt("to-" + target), "accepted");
        EXPECT_TRUE(fs::is_symlink("to-" + target));
        EXPECT_EQ(contents(target), "new");
    }
}

TEST_F(SafeOutput, KeepsPermissions) {
    const fs::perms permissions = fs::perms::owner_all | fs::perms::group_read;
    write("out", "old");
    fs::permissions("out", permissions);
    EXPECT_EQ(attempt("out"), "accepted");
    EXPECT_EQ(contents("out"), "new");
    EXPECT_EQ(fs::status("out").permissions(), permissions);
    EXPECT_THAT(listing(), ElementsAre("input.nc", "out"));
}

TEST_F(SafeOutput, WritesIntoAPipe) {
    const int reader = open_pipe("pipe");
    EXPECT_EQ(attempt("pipe"), "accepted");
    std::string received(3, ' ');
    EXPECT_EQ(read(reader, received.data(), received.size()), 3);
    EXPECT_EQ(received, "new");
    EXPECT_TRUE(fs::is_fifo("pipe"));
    close(reader);
}

TEST_F(SafeOutput, SaysWhenAPipesReaderHasGone) {
    const int reader = open_pipe("pipe");
    OutputFile file("pipe", {});
    close(reader);
    EXPECT_THAT(refusal_of([&] { file.append("new"); }), HasSubstr("its reader has closed it"));
}

TEST_F(SafeOutput, LeavesTheOldFileUnlessItIsFinished) {
    write("out", "old");
    {
        OutputFile file("out", {});
        file.append("half");
        EXPECT_EQ(contents("out"), "old");
    }
    EXPECT_EQ(contents("out"), "old");
    EXPECT_THAT(listing(), ElementsAre("input.nc", "out"));
}

}  // namespace
}  // namespace millfield::test
