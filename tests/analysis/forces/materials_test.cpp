// The ways from a job's material to the coefficients, and the refusals.

#include "analysis/forces/materials.hpp"

#include "io/job/specs.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

Material material_of_job(const std::string& keys) {
    return job_with("[material]\n" + keys).material;
}

TEST(Materials, APresetIsMarkedAndGivesWayToKeys) {
    Warnings warnings;
    const ForceCoefficients k = coefficients_of(material_of_spec("AL7075-T6, krc=200"), warnings);
    EXPECT_EQ(k.cutting_n_mm2, Vec3(767, 200, 222));
    EXPECT_EQ(k.edge_n_mm, Vec3(27.7, 26.6, 0.7));
    EXPECT_THAT(warnings.lines(), ElementsAre(AllOf(HasSubstr("indicative"), HasSubstr("doi:"))));
}

TEST(Materials, AKienzlePairSaysWhatItAssumes) {
    Warnings warnings;
    const ForceCoefficients k =
        coefficients_of(material_of_job("kc11 = 1500\nmc = 0.25"), warnings);
    EXPECT_EQ(k.cutting_n_mm2, Vec3(1500, 450, 0));
    EXPECT_EQ(k.mc, 0.25);
    EXPECT_THAT(warnings.lines(), ElementsAre(HasSubstr("radial_ratio")));
}

TEST(Materials, RefusalsNameTheLineAndTheRemedy) {
    const std::string slots = "slot_flutes = 2\nslot_depth = 1\nslot_forces = ";
    for (const auto& [keys, words] : std::vector<std::pair<std::string, std::string>>{
             {"", "job.toml:2: error: forces need a material"},
             {"name = 'cheese'", "job.toml:3: error: the material's name is not a preset"},
             {"ktc = 800", "lacks ktc or krc"},
             {"ktc = -800\nkrc = 1", "ktc must be above 0"},
             {"ktc = 8e8\nkrc = 1", "ktc is too large"},
             {"kc11 = 1500", "mc from 0"},
             {"kc11 = 1500\nmc = 0.2\nktc = 3", "mixes"},
             {"slot_depth = 1", "has no slot_flutes"},
             {slots + "[[0.1, 1, 2]]", "job.toml:5: error: each row"},
             {slots + "[[0.1, -1, 2, 3], [0.1, -1, 3, 3]]", "two or more feeds"},
             {slots + "[[0.1, 1, -2, 3], [0.2, 2, -4, 3]]", "forces on the tool"}})
        EXPECT_THAT(refusal_of([given = keys] {
                        Warnings warnings;
                        std::ignore = coefficients_of(material_of_job(given), warnings);
                    }),
                    HasSubstr(words));
    for (const char* spec : {"a,b", "ktc=", "ktc=1,ktc=2", "speed=3", ","})
        EXPECT_THROW((void)material_of_spec(spec), InputError) << spec;
}

TEST(Materials, AMissingMaterialIsRefusedWithARemedyAndNoOption) {
    Warnings warnings;
    const auto names_the_material = testing::AllOf(
        testing::Property(&InputError::message, testing::Not(HasSubstr("--"))),
        testing::Property(&InputError::remedies, ElementsAre(Remedy{Parameter::material})));
    EXPECT_THAT([&] { return coefficients_of({}, warnings); },
                testing::Throws<InputError>(names_the_material));
}

}  // namespace
}  // namespace millfield::test
