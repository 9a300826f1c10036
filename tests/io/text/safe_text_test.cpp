// Tests that a user's text cannot steer a terminal or a page.

#include "io/text/safe_text.hpp"

#include <gtest/gtest.h>

namespace millfield::test {
namespace {

TEST(SafeText, KeepsCharactersAndDisarmsTheRest) {
    EXPECT_EQ(printable("Ø日\t\n\x7F\xC2\x9B\xE2\x80\xA8\xFF"), "Ø日 ????\xEF\xBF\xBD");
    EXPECT_EQ(markup_text(R"(<a b="c">&)"), "&lt;a b=&quot;c&quot;&gt;&amp;");
}

}  // namespace
}  // namespace millfield::test
