// The closed-form exits of rays from tools at rest, against the tools' fields.

#include "sdf/pose_exit.hpp"

#include "sdf/field.hpp"
#include "tests/support/brute_force.hpp"

namespace millfield::test {
namespace {

/// Expects the exit to be on the piece's surface, heading out, or the whole line to be outside.
/// Returns whether there is one.
bool check_exit(const Profile& piece, const Vec3& axis, const Ray& line, double guess) {
    const auto field = [&](double distance) {
        return field_at(piece, {Vec3::Zero(), axis}, line.at(distance)).value;
    };
    const std::optional<PoseExit> exit = exit_at_rest(piece, axis, line, guess);
    if (!exit) {
        for (int step = -200; step <= 200; ++step) EXPECT_GT(field(0.1 * step), 0);
        return false;
    }
    EXPECT_NEAR(field(exit->distance), skin, rounding_noise);
    EXPECT_GT(field(exit->distance + 1e-4), skin);
    EXPECT_NEAR(exit->normal.norm(), 1, 1e-6);
    EXPECT_GE(exit->normal.dot(line.direction), 0);
    return true;
}

TEST(PoseExit, IsTheLastPointInEveryPieceWhateverTheGuess) {
    Rng rng(1);
    const Workpiece blank = random_job(rng, 200).blank();
    int hits = 0;
    for (const Profile& piece : blank.sweeps().columns().profiles) {
        for (int i = 0; i < 300; ++i) {
            const Vec3 axis = i % 2 == 0 ? Vec3::UnitZ() : rng.direction();
            const Vec3 origin = rng.between(piece.bottom - 1, piece.bottom + 3) * axis +
                                rng.between(0, piece.radius + 1) * rng.direction();
            const Vec3 direction = i % 3 == 0 ? Vec3(-axis) : rng.direction();
            hits += check_exit(piece, axis, {origin, direction}, rng.between(-3, 3)) ? 1 : 0;
        }
    }
    EXPECT_GT(hits, 1500);
}

TEST(PoseExit, IsExactAtThePointOfACone) {
    Tool tool;
    tool.shape = ToolShape::cone;
    tool.diameter = 6;
    tool.tip_angle_deg = 60;
    const std::optional<PoseExit> exit =
        exit_at_rest(profiles_of(tool, 50)[0], Vec3::UnitZ(), {{0, 0, 40}, -Vec3::UnitZ()}, 0);
    EXPECT_NEAR(exit.value_or(PoseExit{}).distance, 40 + skin, rounding_noise);
}

}  // namespace
}  // namespace millfield::test
