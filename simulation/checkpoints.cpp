#include "simulation/checkpoints.hpp"

#include <algorithm>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// A batch of this many moves is cut in about a tenth of a second. Closer checkpoints would cost
/// more memory.
constexpr std::size_t min_spacing_moves = 50'000;
constexpr std::size_t max_checkpoints = 40;
constexpr std::size_t max_recent = 3;
/// A step back is likely to be followed by more, so it also leaves a checkpoint this many moves
/// earlier.
constexpr std::size_t step_back_margin = 300;

}  // namespace

Checkpoints::Checkpoints(const Workpiece& blank, std::size_t move_count)
    : move_count_(move_count), permanent_{{0, blank}} {}

Checkpoints::Checkpoint Checkpoints::latest_up_to(std::size_t moves) const {
    MILLFIELD_ASSERT(moves <= move_count_);
    const std::scoped_lock lock(mutex_);
    Checkpoint best = *std::prev(permanent_.upper_bound(moves));
    for (const Checkpoint& checkpoint : recent_) {
        if (checkpoint.first > best.first && checkpoint.first <= moves) best = checkpoint;
    }
    return best;
}

Workpiece Checkpoints::cut_from(const Checkpoint& from, std::size_t moves, Progress& progress) {
    const auto& [done, part] = from;
    return done == moves ? part : part.cut(part.sweeps().of_moves(done, moves), progress);
}

Workpiece Checkpoints::cut_and_cache(std::size_t moves, Progress& progress) {
    const Checkpoint from = latest_up_to(moves);
    Workpiece part = cut_from(from, moves, progress);
    const std::scoped_lock lock(mutex_);
    if (moves == move_count_) permanent_.emplace(moves, part);
    // Keep the checkpoint that was cut from too, since each step backwards needs it again.
    std::erase_if(recent_, [&](const Checkpoint& checkpoint) {
        return checkpoint.first == from.first || checkpoint.first == moves;
    });
    recent_.push_back(from);
    recent_.emplace_back(moves, part);
    while (recent_.size() > max_recent) recent_.erase(recent_.begin());
    return part;
}

Workpiece Checkpoints::after(std::size_t moves, Progress& progress) {
    progress.begin("Cutting");
    std::unique_lock lock(mutex_);
    const std::size_t last = recent_.empty() ? 0 : recent_.back().first;
    lock.unlock();
    if (moves < last && last - moves < step_back_margin &&
        moves - latest_up_to(moves).first > 2 * step_back_margin)
        cut_and_cache(moves - step_back_margin, progress);
    return cut_and_cache(moves, progress);
}

Checkpoints::Checkpoint Checkpoints::shortly_before(std::size_t moves, Progress& progress) const {
    Checkpoint checkpoint = latest_up_to(moves);
    if (moves - checkpoint.first > 2 * step_back_margin)
        checkpoint = {moves, cut_from(checkpoint, moves, progress)};
    return checkpoint;
}

void Checkpoints::precompute(Progress& progress) {
    const std::size_t stride = std::max(min_spacing_moves, move_count_ / max_checkpoints);
    Checkpoint checkpoint = latest_up_to(0);
    for (std::size_t moves = stride; moves < move_count_; moves += stride) {
        checkpoint = {moves, cut_from(checkpoint, moves, progress)};
        const std::scoped_lock lock(mutex_);
        permanent_.insert(checkpoint);
    }
}

}  // namespace millfield
