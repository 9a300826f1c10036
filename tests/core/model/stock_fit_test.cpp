// Tests guessing the stock from the toolpath.

#include "core/model/stock_fit.hpp"
#include "io/job/specs.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

TEST(FittedStock, IsABarForWrappedWork) {
    const ParsedProgram read("(T1 D=4 CR=2 - ball)\nG0 X0 Y0 Z30 A0\nG1 Z10 F9\nX20 A720");
    EXPECT_EQ(spec_of(fit_stock(read.path)), "cylinder:-4,0,0,20,28,x");
}

}  // namespace
}  // namespace millfield::test
