#pragma once

#include <map>
#include <mutex>

#include "octree/workpiece.hpp"

namespace millfield::viewer {

/// The part after any number of moves, as an earlier state that was kept plus one batch. States
/// share what lies between them. Every member is safe on any thread.
class Checkpoints {
public:
    /// So many moves, and the part after them.
    using State = std::pair<std::size_t, Workpiece>;

    Checkpoints(const Workpiece& blank, std::size_t moves);

    [[nodiscard]] Workpiece after(std::size_t moves, Progress& progress);
    /// A state that is at most a few hundred moves earlier.
    [[nodiscard]] State shortly_before(std::size_t moves, Progress& progress) const;
    /// Keeps states all along the job, so that no later batch is long.
    void precompute(Progress& progress);

private:
    [[nodiscard]] State latest_up_to(std::size_t moves) const;
    [[nodiscard]] static Workpiece cut_from(const State& from, std::size_t moves,
                                            Progress& progress);
    Workpiece cut_and_cache(std::size_t moves, Progress& progress);

    std::size_t moves_;
    mutable std::mutex mutex_;
    std::map<std::size_t, Workpiece> kept_;
    /// The last few that were asked for, newest last.
    std::vector<State> recent_;
};

}  // namespace millfield::viewer
