// The polytope against closed forms, and against the half spaces that it was clipped to.

#include "analysis/comparison/polytope.hpp"

#include <algorithm>
#include <cmath>

#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

Box unit_cube() {
    return {Vec3::Zero(), Vec3::Ones()};
}

/// The unit cube after random cuts, with all half spaces that bound it.
struct ClippedCube {
    ClippedCube(Rng& rng, int cuts) {
        for (int axis = 0; axis < 3; ++axis) {
            halves.push_back({Vec3::Unit(axis), 1});
            halves.push_back({-Vec3::Unit(axis), 0});
        }
        for (int cut = 0; cut < cuts; ++cut) {
            const Vec3 normal = rng.direction();
            const HalfSpace half{normal, normal.dot(unit_cube().center()) + rng.between(0.1, 0.6)};
            if (shape.keep(half)) halves.push_back(half);
        }
    }

    [[nodiscard]] bool contains(const Vec3& point, double margin = 0) const {
        return std::ranges::all_of(halves,
                                   [&](const HalfSpace& half) { return half.at(point) <= margin; });
    }

    /// By brute force: the points at which three planes meet, and that no other plane cuts off.
    [[nodiscard]] std::vector<Vec3> vertices() const {
        std::vector<Vec3> found;
        for (std::size_t i = 0; i < halves.size(); ++i) {
            for (std::size_t j = 0; j < i; ++j) {
                for (std::size_t k = 0; k < j; ++k)
                    add_vertex(halves[i], halves[j], halves[k], found);
            }
        }
        return found;
    }

    void add_vertex(const HalfSpace& a, const HalfSpace& b, const HalfSpace& c,
                    std::vector<Vec3>& found) const {
        const double determinant = a.normal.dot(b.normal.cross(c.normal));
        if (std::abs(determinant) < 1e-9) return;
        const Vec3 point =
            (a.offset * b.normal.cross(c.normal) + b.offset * c.normal.cross(a.normal) +
             c.offset * a.normal.cross(b.normal)) /
            determinant;
        if (contains(point, 1e-10)) found.push_back(point);
    }

    Polytope shape{unit_cube()};
    std::vector<HalfSpace> halves;
};

template <class Function>
Polytope::Values values_of(const Polytope& shape, const Function& function) {
    Polytope::Values values{};
    std::ranges::transform(shape.corners(), values.begin(), function);
    return values;
}

TEST(Polytope, StartsAsItsBox) {
    const Box box(Vec3(1, 2, 3), Vec3(2, 4, 7));
    const Polytope shape(box);
    EXPECT_EQ(shape.corners().size(), 8U);
    EXPECT_TRUE(shape.bounds().isApprox(box));
    EXPECT_EQ(shape.range_of({Vec3(1, -1, 1), 1}).from, -1);
    EXPECT_EQ(shape.range_of({Vec3(1, -1, 1), 1}).to, 6);
}

TEST(Polytope, ADiagonalPlaneLeavesATetrahedronAHalfCubeOrAChamferedCube) {
    for (const auto& [offset, corners] :
         {std::pair{-0.5, 0U}, {0.5, 4U}, {1.5, 10U}, {2.5, 10U}, {3.0, 8U}}) {
        Polytope shape(unit_cube());
        EXPECT_TRUE(shape.keep({Vec3::Ones(), offset}));
        ASSERT_EQ(shape.corners().size(), corners) << offset;
        if (shape.empty()) continue;
        EXPECT_NEAR(shape.range_of({Vec3::Ones(), 0}).to, offset, 1e-15);
        EXPECT_THAT(shape.bounds().max(),
                    is_at(std::min(offset, 1.0), std::min(offset, 1.0), std::min(offset, 1.0)));
    }
}

TEST(Polytope, CanBeClippedThroughItsCornersAndThenAgain) {
    Polytope shape(unit_cube());
    EXPECT_TRUE(shape.keep({Vec3::Ones(), 1}));
    EXPECT_TRUE(shape.keep({-Vec3::UnitX(), -0.75}));
    EXPECT_THAT(shape.bounds().min(), is_at(0.75, 0, 0));
    EXPECT_THAT(shape.bounds().max(), is_at(1, 0.25, 0.25));
}

TEST(Polytope, ReusesTheFacesThatItHasLost) {
    Polytope shape(unit_cube());
    for (int step = 1; step <= 100; ++step)
        ASSERT_TRUE(shape.keep({Vec3::UnitZ(), 1 - step / 200.0}));
    EXPECT_EQ(shape.corners().size(), 8U);
    EXPECT_THAT(shape.bounds().max(), is_at(1, 1, 0.5));
}

TEST(Polytope, RefusesACutThatNeedsTooManyCornersAndStaysAsItWas) {
    Polytope prism({Vec3::Constant(-2), Vec3::Constant(2)});
    const auto side_at = [](double angle) {
        return HalfSpace{Vec3(std::cos(angle), std::sin(angle), 0), 1};
    };
    for (int side = 0; side < 4; ++side) ASSERT_TRUE(prism.keep(side_at(side * full_turn_rad / 4)));
    for (int side = 0; side < 16; ++side) {
        if (side % 4 == 0) continue;
        ASSERT_TRUE(prism.keep(side_at(side * full_turn_rad / 16)));
    }
    const std::vector<Vec3> before(prism.corners().begin(), prism.corners().end());
    ASSERT_EQ(before.size(), Polytope::max_corners);
    EXPECT_FALSE(prism.keep(side_at(full_turn_rad / 32)));
    EXPECT_TRUE(std::ranges::equal(prism.corners(), before));
}

TEST(Polytope, ItsCornersAreTheVerticesOfItsHalfSpaces) {
    Rng rng(1);
    for (int trial = 0; trial < 60; ++trial) {
        const ClippedCube cube(rng, 1 + trial % 20);
        const std::vector<Vec3> vertices = cube.vertices();
        ASSERT_EQ(cube.shape.corners().size(), vertices.size()) << trial;
        for (const Vec3& vertex : vertices) {
            const auto is_there = [&](const Vec3& corner) {
                return (corner - vertex).norm() < 1e-9;
            };
            EXPECT_TRUE(std::ranges::any_of(cube.shape.corners(), is_there)) << trial;
        }
    }
}

TEST(Polytope, TheExtentOfALinearFunctionIsThatOfTheClippedPolytope) {
    Rng rng(2);
    for (int trial = 0; trial < 100; ++trial) {
        const Polytope shape = ClippedCube(rng, trial % 6).shape;
        const HalfSpace half{rng.direction(), rng.between(-1, 1)};
        const Vec3 direction = rng.direction();
        const auto values = values_of(shape, [&](const Vec3& corner) { return half.at(corner); });
        Polytope clipped = shape;
        ASSERT_TRUE(clipped.keep(half));
        if (clipped.empty()) {
            EXPECT_EQ(shape.extent_along(values, direction, 5), -INFINITY);
            continue;
        }
        EXPECT_NEAR(shape.extent_along(values, direction), clipped.range_of({direction, 0}).to,
                    1e-12);
        EXPECT_EQ(shape.extent_along(values, direction, 5), 5);
    }
}

TEST(Polytope, TheExtentOfAConcaveFunctionHoldsEverySample) {
    Rng rng(3);
    int samples = 0;
    for (int trial = 0; trial < 40; ++trial) {
        const ClippedCube cube(rng, trial % 6);
        const Vec3 centre = rng.within(grown(unit_cube(), 1));
        const double radius = (unit_cube().center() - centre).norm();
        const auto depth = [&](const Vec3& point) { return radius - (point - centre).norm(); };
        const Vec3 direction = rng.direction();
        const double extent = cube.shape.extent_along(values_of(cube.shape, depth), direction);
        for (int i = 0; i < 200; ++i) {
            const Vec3 point = rng.within(unit_cube());
            if (!cube.contains(point) || depth(point) > 0) continue;
            ASSERT_LE(direction.dot(point), extent + 1e-12) << trial;
            ++samples;
        }
    }
    EXPECT_GT(samples, 1000);
}

TEST(Polytope, ATriangleIsLowestWhereItLeavesAndMustDoMoreThanTouch) {
    const Polytope shape(unit_cube());
    const Triangle ramp = {Vec3(-4, -9, -0.5), Vec3(-4, 9, -0.5), Vec3(4, 0, 1.5)};
    EXPECT_NEAR(shape.lowest_of(ramp, Vec3::UnitZ()).value_or(Vec3::Zero()).z(), 0.5, 1e-7);
    const auto level_at = [](double z) {
        return Triangle{Vec3(-1, -1, z), Vec3(5, -1, z), Vec3(-1, 5, z)};
    };
    EXPECT_TRUE(shape.lowest_of(level_at(1 - 1e-6), Vec3::UnitZ()));
    EXPECT_FALSE(shape.lowest_of(level_at(1), Vec3::UnitZ()));
}

TEST(Polytope, NoSampleOfATriangleIsBelowItsLowestPoint) {
    Rng rng(4);
    int samples = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const ClippedCube cube(rng, trial % 12);
        const Box around = grown(unit_cube(), 0.5);
        const Triangle triangle = {rng.within(around), rng.within(around), rng.within(around)};
        const auto& [a, b, c] = triangle;
        const Vec3 up = rng.direction();
        const std::optional<Vec3> lowest = cube.shape.lowest_of(triangle, up);
        EXPECT_TRUE(!lowest || (cube.contains(*lowest) &&
                                (nearest_point(triangle, *lowest) - *lowest).norm() < 1e-9))
            << trial;
        for (int i = 0; i < 100; ++i) {
            const double along = rng.between(0, 1);
            const Vec3 point = a + along * (b - a + rng.between(0, 1) * (c - b));
            if (!cube.contains(point, -1e-7)) continue;
            ASSERT_TRUE(lowest && up.dot(*lowest - point) <= 1e-12) << trial;
            ++samples;
        }
    }
    EXPECT_GT(samples, 500);
}

}  // namespace
}  // namespace millfield::test
