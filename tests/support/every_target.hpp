#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace millfield::test {

/// Runs a suite once on each instruction set that is both built and present.
class EveryTarget : public testing::TestWithParam<std::int64_t> {
protected:
    void SetUp() override { hwy::SetSupportedTargetsForTest(GetParam()); }
    void TearDown() override { hwy::SetSupportedTargetsForTest(0); }
};

}  // namespace millfield::test

#define ON_EVERY_TARGET(Suite)                                                                    \
    using Suite = EveryTarget;                                                                    \
    INSTANTIATE_TEST_SUITE_P(Simd, Suite, testing::ValuesIn(hwy::SupportedAndGeneratedTargets()), \
                             [](const auto& target) { return hwy::TargetName(target.param); })
