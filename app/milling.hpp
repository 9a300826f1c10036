#pragma once

#include <chrono>
#include <utility>

#include "app/console.hpp"
#include "work/work.hpp"

namespace millfield {

class Stopwatch {
public:
    /// The seconds since the last lap, or since the start.
    double lap() {
        const auto before = std::exchange(last_, std::chrono::steady_clock::now());
        return std::chrono::duration<double>(last_ - before).count();
    }

private:
    std::chrono::steady_clock::time_point last_ = std::chrono::steady_clock::now();
};

/// A job that has been read and cut.
struct Milled : Work {
    Workpiece part;
    double read_s = 0;
    double cut_s = 0;
};

/// Tells the user what had to be assumed.
[[nodiscard]] Milled mill_job(const Job& job, Console& console);

}  // namespace millfield
