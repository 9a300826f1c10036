#pragma once

#include <chrono>
#include <utility>

#include "app/console.hpp"
#include "core/job.hpp"
#include "core/operation.hpp"
#include "octree/workpiece.hpp"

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

/// A job that is ready to be cut: its own operation, and what that starts from.
struct Work : Operation {
    /// The stock with the earlier operations cut. `sweeps().of_moves` counts the moves of `path`.
    Workpiece blank;
    /// What Form::program indexes. It starts with those of `path`.
    std::vector<std::string> programs;
    /// Those of stock that is a saved workpiece.
    std::vector<Operation> earlier;
};

/// Reads the programs and the stock, and cuts only the earlier operations. Throws InputError.
[[nodiscard]] Work set_up(const Job& job, Warnings& warnings, Progress& progress);

/// The finished part.
[[nodiscard]] Workpiece mill(const Work& work, Progress& progress);

/// The contents of a saved workpiece, after the first `moves` moves.
[[nodiscard]] std::string mfw_of(const Work& work, std::size_t moves);

/// A fixture: a box, a cylinder, a mesh, or a saved workpiece with all its cuts.
[[nodiscard]] Workpiece solid_of(const Solid& solid, Progress& progress);
[[nodiscard]] std::shared_ptr<const std::vector<Workpiece>> fixtures_of(const Job& job,
                                                                        Progress& progress);

/// A job that has been read and cut.
struct Milled : Work {
    Workpiece part;
    double read_s = 0;
    double cut_s = 0;
};

/// Tells the user what had to be assumed.
[[nodiscard]] Milled mill_job(const Job& job, Console& console);

}  // namespace millfield
