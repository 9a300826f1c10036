// Tests the tight boxes about slivers, and the queries of a mesh that use them.

#include "core/geometry/triangle_boxes.hpp"

#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

/// A disc of radius 40 from Z0 to Z5, whose faces are fans of slivers.
Triangles disc_of_slivers() {
    return revolved({{0, 0}, {40, 0}, {40, 5}, {0, 5}}, 500);
}

TEST(TriangleBoxes, CoverEveryPointOfEachTriangleAndLittleElse) {
    const Triangles triangles = disc_of_slivers();
    const std::vector<TriangleBox> boxes = tight_boxes_of(triangles);
    Rng rng(1);
    std::size_t holding = 0;
    constexpr std::size_t points = 200;
    for (std::size_t i = 0; i < points; ++i) {
        const auto index =
            static_cast<std::uint32_t>(rng.below(static_cast<int>(triangles.size())));
        const auto& [a, b, c] = triangles[index];
        const Vec3 point = a + std::sqrt(rng.between(0, 1)) * (b - a + rng.between(0, 1) * (c - b));
        const auto holds = [&](const TriangleBox& box) {
            return grown(box.box, 1e-9).contains(point);
        };
        EXPECT_TRUE(std::ranges::any_of(
            boxes, [&](const TriangleBox& box) { return box.triangle == index && holds(box); }));
        holding += std::ranges::count_if(boxes, holds);
    }
    EXPECT_LT(holding, 12 * points);
    EXPECT_TRUE(tight_boxes_of(block({Vec3::Zero(), Vec3::Ones()})).empty());
}

TEST(TriangleBoxes, LetALineCrossEachFaceOnce) {
    const Mesh mesh(disc_of_slivers());
    Rng rng(2);
    for (int i = 0; i < 500; ++i) {
        const Vec3 inside(rng.between(-25, 25), rng.between(-25, 25), rng.between(0.1, 4.9));
        const Vec3 direction(rng.between(-1, 1), rng.between(-1, 1), rng.between(-1, 1));
        EXPECT_EQ(mesh.crossings({inside, direction.normalized()}).size(), 2);
        EXPECT_TRUE(mesh.contains(inside));
        EXPECT_FALSE(mesh.contains({38, 38, inside.z()}));
    }
}

}  // namespace
}  // namespace millfield::test
