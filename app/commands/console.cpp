#include "app/commands/console.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <utility>
#include "app/reports/remedies.hpp"
#include "core/support/text.hpp"
#include "io/text/safe_text.hpp"

namespace millfield {
namespace {

std::string bar_of(const Progress& progress) {
    constexpr std::size_t width = 30;
    const double fraction = std::clamp(progress.fraction(), 0.0, 1.0);
    return fmt::format("\r{:<13}[{:<{}}] {:3.0f}%", progress.stage(),
                       std::string(static_cast<std::size_t>(fraction * width), '#'), width,
                       100 * fraction);
}

}  // namespace

Console::Console(std::ostream& out, std::ostream& errors, Progress& progress, bool show_bar)
    : out_(out), errors_(errors), progress_(progress) {
    if (show_bar) animator_ = std::jthread([this](const std::stop_token& stop) { animate(stop); });
}

void Console::animate(const std::stop_token& stop) {
    using namespace std::chrono_literals;
    std::condition_variable_any never;
    std::unique_lock lock(mutex_);
    // Work that is over within the first pause shows no bar at all.
    for (auto pause = 400ms;
         !never.wait_for(lock, stop, pause, [&] { return stop.stop_requested(); }); pause = 100ms) {
        errors_ << bar_of(progress_) << std::flush;
        bar_shown_ = true;
    }
    clear_bar();
}

void Console::clear_bar() {
    if (std::exchange(bar_shown_, false)) errors_ << "\r\x1b[K" << std::flush;
}

void Console::print(std::string_view results) {
    const std::scoped_lock lock(mutex_);
    clear_bar();
    if (!(out_ << results << std::flush)) {
        throw InputError({}, "the results cannot be written to standard output; is the disk full?");
    }
}

void Console::print_error(std::string_view line) {
    const std::scoped_lock lock(mutex_);
    clear_bar();
    for (const std::string_view part : split(line, '\n')) errors_ << printable(part) << '\n';
    errors_ << std::flush;
}

void Console::print_warnings() {
    for (const Warnings::Entry& entry : std::exchange(warnings_, {}).entries())
        print_error(compiler_style(entry.where, entry.severity,
                                   entry.message + options_for(entry.remedies)));
}

}  // namespace millfield
