#pragma once

// Quick access to the part after any number of moves, for a caller that seeks back and forth in a
// job.

#include <map>
#include <mutex>
#include <utility>
#include <vector>

#include "octree/workpiece.hpp"

namespace millfield {

/// Keeps the part at some points of a job, and reaches any other point by cutting one batch of
/// moves from the latest checkpoint before it. Checkpoints share the octree nodes that did not
/// change between them, so they cost little memory. Any thread may call any member.
class Checkpoints {
public:
    /// A number of moves, and the part after them.
    using Checkpoint = std::pair<std::size_t, Workpiece>;

    Checkpoints(const Workpiece& blank, std::size_t move_count);

    /// The part after the first `moves` moves.
    [[nodiscard]] Workpiece after(std::size_t moves, Progress& progress);
    /// A checkpoint at most a few hundred moves before `moves`. If a new one has to be cut, it is
    /// not kept.
    [[nodiscard]] Checkpoint shortly_before(std::size_t moves, Progress& progress) const;
    /// Cuts checkpoints all along the job, so that no later seek takes long.
    void precompute(Progress& progress);

private:
    [[nodiscard]] Checkpoint latest_up_to(std::size_t moves) const;
    [[nodiscard]] static Workpiece cut_from(const Checkpoint& from, std::size_t moves,
                                            Progress& progress);
    Workpiece cut_and_cache(std::size_t moves, Progress& progress);

    std::size_t move_count_;
    mutable std::mutex mutex_;
    /// The blank, the finished part and the precomputed checkpoints, by their numbers of moves.
    std::map<std::size_t, Workpiece> permanent_;
    /// The last few checkpoints that were used, the newest last.
    std::vector<Checkpoint> recent_;
};

}  // namespace millfield
