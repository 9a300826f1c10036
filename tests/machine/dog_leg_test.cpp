#include "machine/dog_leg.hpp"

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

Job with_dog_legs(const std::string& machine_keys = "") {
    return job_with("[machine]\ndog_leg = true\n" + machine_keys);
}

std::vector<Vec3> ends_on_line(const ParsedProgram& read, std::uint32_t line) {
    std::vector<Vec3> ends;
    for (const Move& move : read.path.moves) {
        if (move.line == line) ends.push_back(move.end);
    }
    return ends;
}

TEST(DogLeg, EveryAxisRunsAtOneSpeedUntilItArrives) {
    for (int seed = 0; seed < 200; ++seed) {
        Rng rng(seed);
        const auto any_point = [&] {
            return Vec3(rng.within({Vec3::Zero(), Vec3::Constant(5)}).array().floor());
        };
        const Vec3 from = any_point();
        const Vec3 to = any_point();
        std::vector<Vec3> wanted;
        Vec3 at = from;
        while (at != to) {
            const Vec3 heading = (to - at).cwiseSign();
            at += heading;
            if (at != to && (to - at).cwiseSign() != heading) wanted.push_back(at);
        }
        EXPECT_EQ(dog_leg_corners(from, to), wanted) << seed;
    }
}

TEST(DogLeg, SplitsOnlyRapidsThatStartFromAKnownPlace) {
    const ParsedProgram read("G21 G0 X1 Y2 Z30\nX21 Y-3 Z20\nG1 X0 Y0 Z0 F100\n", with_dog_legs());
    EXPECT_THAT(ends_on_line(read, 1), ElementsAre(is_at(1, 2, 30)));
    EXPECT_THAT(ends_on_line(read, 2),
                ElementsAre(is_at(6, -3, 25), is_at(11, -3, 20), is_at(21, -3, 20)));
    EXPECT_THAT(ends_on_line(read, 3), ElementsAre(is_at(0, 0, 0)));
    EXPECT_THAT(read.warnings, IsEmpty());
}

TEST(DogLeg, FollowsTheMachineUnderARotatedFrame) {
    const ParsedProgram read("G0 X0 Y0 Z0\nG68 X0 Y0 R30\nG0 X10 Y0\n", with_dog_legs());
    EXPECT_THAT(ends_on_line(read, 3), ElementsAre(is_at(5, 5, 0), is_at(std::sqrt(75), 5, 0)));
}

TEST(DogLeg, FollowsTheSlidesOverAnIndexedTable) {
    const Job job = with_dog_legs("table = ['C']\n");
    const Vec3 corner = rotation_about(Vec3::UnitZ(), 30) * Vec3(4, 4, 0);
    const ParsedProgram slides("G0 X0 Y0 Z0 C30\nX10 Y4\n", job);
    EXPECT_THAT(ends_on_line(slides, 2), ElementsAre(is_at(corner.x(), corner.y(), 0), testing::_));
    // On the slides, this is 8.66 along X and -5 along Y.
    const Vec3 guided = rotation_about(Vec3::UnitZ(), 30) * Vec3(5, -5, 0);
    const ParsedProgram tip("G43.4 H1\nG0 X0 Y0 Z0 C30\nX10\n", job);
    EXPECT_THAT(ends_on_line(tip, 3),
                ElementsAre(is_at(guided.x(), guided.y(), 0), is_at(10, 0, 0)));
}

TEST(DogLeg, WarnsOnceOfRapidsThatTurn) {
    const ParsedProgram read("G0 X0 Y0 Z0 C0\nC10\nX10 Y4 C30\nX0 Y0 C60\n",
                             with_dog_legs("table = ['C']"));
    EXPECT_EQ(read.path.moves.size(), 4);
    EXPECT_THAT(read.warnings, testing::AllOf(HasSubstr("part.nc:3:"), HasSubstr("(2 times)")));
}

TEST(DogLeg, SplitsAptOnlyWhileTheToolIsUpright) {
    const ParsedProgram read(
        "PARTNO/A\nFROM/0,0,0\nRAPID\nGOTO/10,4,0\nRAPID\nGOTO/0,0,0,0,0.6,0.8\nFINI\n",
        with_dog_legs());
    EXPECT_THAT(ends_on_line(read, 4), ElementsAre(is_at(4, 4, 0), is_at(10, 4, 0)));
    EXPECT_THAT(ends_on_line(read, 6), ElementsAre(is_at(0, 0, 0)));
    EXPECT_THAT(read.warnings, HasSubstr("part.nc:6: warning: the program does not say"));
}

}  // namespace
}  // namespace millfield::test
