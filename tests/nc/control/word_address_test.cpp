// Tests the separation of a line into code and comments.

#include "nc/control/word_address.hpp"

#include <gtest/gtest.h>

namespace millfield::test {
namespace {

TEST(WordAddress, DropsNoBreakSpacesButNoPartOfALetter) {
    EXPECT_EQ(strip_line("g1\xA0x2\xC2\xA0y3").code, "G1X2Y3");
    EXPECT_EQ(strip_line("Рез à").code, "Резà");
}

}  // namespace
}  // namespace millfield::test
