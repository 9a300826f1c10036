// Tests STL files as stock.

#include <fmt/core.h>

#include "io/mesh/stl_file.hpp"
#include "octree/volume.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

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

}  // namespace
}  // namespace millfield::test
