#include "app/viewer/checkpoints.hpp"

namespace millfield::viewer {
namespace {

/// A batch of this many is cut in about a tenth of a second. Closer states cost more memory.
constexpr std::size_t moves_between = 50'000;
constexpr std::size_t max_checkpoints = 40;
constexpr std::size_t max_recent = 3;
/// A step back is likely to be followed by more, so it also leaves a state this far behind it.
constexpr std::size_t run_up = 300;

}  // namespace

Checkpoints::Checkpoints(const Workpiece& blank, std::size_t moves)
    : moves_(moves), kept_{{0, blank}} {}

Checkpoints::State Checkpoints::latest_up_to(std::size_t moves) const {
    const std::scoped_lock lock(mutex_);
    State best = *std::prev(kept_.upper_bound(moves));
    for (const State& state : recent_) {
        if (state.first > best.first && state.first <= moves) best = state;
    }
    return best;
}

Workpiece Checkpoints::cut_from(const State& from, std::size_t moves, Progress& progress) {
    const auto& [done, part] = from;
    return done == moves ? part : part.cut(part.sweeps().of_moves(done, moves), progress);
}

Workpiece Checkpoints::cut_and_cache(std::size_t moves, Progress& progress) {
    const State from = latest_up_to(moves);
    Workpiece part = cut_from(from, moves, progress);
    const std::scoped_lock lock(mutex_);
    if (moves == moves_) kept_.emplace(moves, part);
    // What was cut from stays in use for as long as the steps go backwards.
    std::erase_if(recent_, [&](const State& state) {
        return state.first == from.first || state.first == moves;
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
    if (moves < last && last - moves < run_up && moves - latest_up_to(moves).first > 2 * run_up)
        cut_and_cache(moves - run_up, progress);
    return cut_and_cache(moves, progress);
}

Checkpoints::State Checkpoints::shortly_before(std::size_t moves, Progress& progress) const {
    State state = latest_up_to(moves);
    if (moves - state.first > 2 * run_up) state = {moves, cut_from(state, moves, progress)};
    return state;
}

void Checkpoints::precompute(Progress& progress) {
    const std::size_t stride = std::max(moves_between, moves_ / max_checkpoints);
    State state = latest_up_to(0);
    for (std::size_t moves = stride; moves < moves_; moves += stride) {
        state = {moves, cut_from(state, moves, progress)};
        const std::scoped_lock lock(mutex_);
        kept_.insert(state);
    }
}

}  // namespace millfield::viewer
