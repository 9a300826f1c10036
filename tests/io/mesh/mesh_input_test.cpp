#include <fmt/core.h>

#include "core/support/parse_error.hpp"
#include "io/mesh/mesh_formats.hpp"
#include "io/mesh/three_mf_file.hpp"
#include "io/zip_file.hpp"
#include "tests/support/folder.hpp"
#include "tests/support/programs.hpp"
#include "tests/support/solids.hpp"

namespace millfield::test {
namespace {

using testing::HasSubstr;

TEST(MeshDistance, IsThatOfABoxAtFacesEdgesAndCorners) {
    const Box box(Vec3(-3, -2, -1), Vec3(3, 2, 1));
    Rng rng(1);
    for (const Frame& frame : {Frame(Frame::Identity()), rotation_about(Vec3(1, 2, 2) / 3, 40)}) {
        const Mesh mesh(moved(block(box), frame));
        for (int i = 0; i < 4000; ++i) {
            Vec3 point = rng.within({2 * box.min(), 2 * box.max()});
            if (i % 2 == 0) point = point.array().round();
            const Vec3 out = point.cwiseAbs() - box.max();
            EXPECT_NEAR(mesh.distance_to(frame * point),
                        out.cwiseMax(0).norm() + std::min(out.maxCoeff(), 0.0), 1e-12);
        }
    }
}

TEST(MeshDistance, IsTheLeastOverAllTriangles) {
    const auto height = [](double x, double y) { return std::sin(x) * std::cos(2 * y); };
    const Mesh mesh(relief({Vec3(900, 0, -3), Vec3(910, 10, 0)}, 110, height));
    Rng rng(2);
    for (int i = 0; i < 60; ++i) {
        const Vec3 point = rng.within({Vec3(900, 0, -3), Vec3(910, 10, 3)});
        double least = INFINITY;
        for (const Triangle& triangle : mesh.triangles())
            least = std::min(least, squared_distance(point, triangle));
        const double distance = mesh.distance_to(point);
        EXPECT_NEAR(std::abs(distance), std::sqrt(least), 1e-11);
        if (least < 1e-4) continue;
        EXPECT_EQ(distance < 0, point.z() < height(point.x(), point.y()));
    }
}

TEST(MeshDistance, IsNegativeInEitherOfTwoShellsThatOverlap) {
    const Mesh mesh(
        joined(block({Vec3(0, 0, 0), Vec3(10, 10, 10)}), block({Vec3(5, 2, 2), Vec3(20, 8, 8)})));
    EXPECT_DOUBLE_EQ(mesh.distance_to({4, 5, 5}), -1);
    EXPECT_DOUBLE_EQ(mesh.distance_to({11, 5, 5}), -1);
    EXPECT_DOUBLE_EQ(mesh.distance_to({7, 5, 5}), -2);
    EXPECT_DOUBLE_EQ(mesh.distance_to({12, 5, 9}), 1);
}

class ThreeMf : public InFolder {
protected:
    static std::string seed(const std::string& name) {
        return contents(MILLFIELD_SOURCE "/fuzz/seeds/three_mf/" + name);
    }

    /// The seed's model, with one change.
    static std::string refusal_with(const std::string& before, const std::string& after) {
        std::string model = seed("tetrahedra.model");
        model.replace(model.find(before), before.size(), after);
        const std::string archive = seed("tetrahedra.3mf");
        return refusal_of([&] {
            std::ignore = mesh_of_3mf_parts("a.3mf", [&](const std::string& path) {
                return path == "a" ? model : ZipReader(archive, 10'000).unpack(path);
            });
        });
    }
};

TEST_F(ThreeMf, PlacesMirroredComponentsOfOtherFilesInItsUnit) {
    const Mesh mesh = mesh_of_3mf("a.3mf", seed("tetrahedra.3mf"));
    EXPECT_NEAR(mesh.volume(), std::pow(25.4, 3) / 3, 1e-6);
    EXPECT_THAT(mesh.bounds().min(), is_at(-76.2, 0, 76.2));
    EXPECT_THAT(mesh.bounds().max(), is_at(25.4, 25.4, 101.6));
}

TEST_F(ThreeMf, ThatWasWrittenIsStock) {
    write("part.nc", "G0 X-5 Y5 Z-1\nG1 X25 F9");
    EXPECT_EQ(
        run({"simulate", "part.nc", "--tool", "flat:4", "--stock", "0,0,-5,20,10,0", "-o", "a.3mf"})
            .status,
        0);
    const MilledPart again("G0 X0 Y0 Z9\nG1 X1 F9", "flat:4", "a.3mf");
    EXPECT_NEAR(std::get<Mesh>(again.part.stock()).volume(), 1000 - 80, 1e-3);
    EXPECT_NEAR(again.height(10, 5), -1, 1e-5);
}

TEST_F(ThreeMf, SaysWhatIsWrong) {
    EXPECT_THAT(refusal_with("inch", "ell"), HasSubstr("unit"));
    EXPECT_THAT(refusal_with("v3=\"1\"", "v3=\"4\""), HasSubstr("vertex 4"));
    EXPECT_THAT(refusal_with("v3=\"1\"", "v3=\"3\""), HasSubstr("not closed"));
    EXPECT_THAT(refusal_with("x=\"1\"", "x=\"one\""), HasSubstr("no number for x"));
    EXPECT_THAT(refusal_with("0 0 3", "0 3"), HasSubstr("twelve"));
    EXPECT_THAT(refusal_with("objectid=\"2\"", "objectid=\"3\""), HasSubstr("no object"));
    EXPECT_THAT(refusal_with("\"/b\"", "\"/c\""), HasSubstr("holds no"));
    EXPECT_THAT(refusal_with("production", "beamlattice"), HasSubstr("extension"));
    EXPECT_THAT(refusal_with("</mesh>", "</mash>"), HasSubstr("line 6"));
    EXPECT_THAT(refusal_of([] { std::ignore = mesh_of_3mf("a.3mf", "solid"); }), HasSubstr("zip"));
}

TEST_F(ThreeMf, RefusesWhatWouldNeverEnd) {
    EXPECT_THAT(refusal_with("<component objectid=\"1\"/>", "<component objectid=\"2\"/>"),
                HasSubstr("themselves"));
    std::string doubling;
    for (int id = 3; id < 50; ++id) {
        doubling += fmt::format(
            "<object id='{0}'><components><component objectid='{1}'/>"
            "<component objectid='{1}'/></components></object>",
            id, id - 1);
    }
    EXPECT_THAT(refusal_with("</resources>\n<build>",
                             doubling + "</resources><build><item objectid='49'/>"),
                HasSubstr("limit"));
    const std::string archive = seed("tetrahedra.3mf");
    EXPECT_THROW(std::ignore = ZipReader(archive, 500).unpack("a"), ParseError);
}

}  // namespace
}  // namespace millfield::test
