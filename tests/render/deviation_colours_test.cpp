// Tests the colour scale for gouges and excess.

#include <gtest/gtest.h>

#include "render/colours.hpp"

namespace millfield {
namespace {

TEST(ColourOfDeviation, IsNeutralWithinToleranceAndDarkensAwayFromIt) {
    const Colour neutral = colour_of_deviation(0, 0.01);
    EXPECT_TRUE(colour_of_deviation(-0.01, 0.01).isApprox(neutral));
    for (const double sign : {-1, 1}) {
        float lightness = neutral[1];
        for (const double distance : {0.011, 0.02, 0.2, 2.0, 9.0}) {
            const Colour colour = colour_of_deviation(sign * distance, 0.01);
            EXPECT_GT(sign * (colour[2] - colour[0]), 0.1);
            EXPECT_LT(colour[1], lightness);
            lightness = colour[1];
        }
    }
}

}  // namespace
}  // namespace millfield
