// Tests that the signals which end a program cancel its work, so that it can tidy up.

#include "app/cli/signals.hpp"

#include <gtest/gtest.h>

#include <csignal>
#include <cstdlib>
#include <tuple>

namespace millfield::test {
namespace {

constexpr int cancelled_status = 3;

/// Raises `signal`, whose action is `inherited` at the start, and exits with what became of the
/// work.
[[noreturn]] void work_and_raise(int signal, void (*inherited)(int)) {
    std::ignore = std::signal(signal, inherited);
    const Progress& progress = interruptible_progress();
    std::ignore = std::raise(signal);
    try {
        progress.check();
    } catch (const Cancelled&) {
        std::_Exit(cancelled_status);
    }
    std::_Exit(0);
}

TEST(SignalsDeathTest, CancelTheWork) {
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
        EXPECT_EXIT(work_and_raise(signal, SIG_DFL), testing::ExitedWithCode(cancelled_status), "");
}

TEST(SignalsDeathTest, AHangUpStaysIgnoredUnderNohup) {
    EXPECT_EXIT(work_and_raise(SIGHUP, SIG_IGN), testing::ExitedWithCode(0), "");
}

}  // namespace
}  // namespace millfield::test
