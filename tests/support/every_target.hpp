#pragma once

// Running a test suite on each of the SIMD instruction sets that the kernels are built for.

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace millfield::test {

/// A fixture that selects one instruction set, which Highway calls a target.
class EveryTarget : public testing::TestWithParam<std::int64_t> {
protected:
    void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

}  // namespace millfield::test

/// Declares a suite whose TEST_Ps run once on each instruction set that is both built and present.
#define ON_EVERY_TARGET(Suite)                                                                    \
    using Suite = EveryTarget;                                                                    \
    INSTANTIATE_TEST_SUITE_P(Simd, Suite, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()), \
                             [](const auto& target) { return hwy::TargetName(target.param); })
