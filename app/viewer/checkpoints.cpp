#include "app/viewer/checkpoints.hpp"

namespace millfield::viewer {
namespace {

/// A batch of this many is cut in about a tenth of a second. Closer states cost more memory.
constexpr std::size_t moves_between = 50'000;
constexpr std::size_t most_kept = 40;
constexpr std::size_t most_recent = 3;
/// A step back is likely to be followed by more, so it also leaves a state this far behind it.
constexpr std::size_t run_up = 300;

}  // namespace

Checkpoints::Checkpoints(const Workpiece& blank, std::size_t moves)
    : moves_(moves), kept_{{0, blank}} {}

Checkpoints::State Checkpoints::latest_by(std::size_t moves) const {
    const std::scoped_lock lock(mutex_);
    State best = *std::prev(kept_.upper_bound(moves));
    for (const State& state : recent_) {
        if (state.first > best.first && state.first <= moves) best = state;
    }
    return best;
}

Workpiece Checkpoints::cut_on(const State& from, std::size_t moves, Progress& progress) {
    const auto& [done, part] = from;
    return done == moves ? part : part.cut(part.sweeps().of_moves(done, moves), progress);
}

Workpiece Checkpoints::remembered(std::size_t moves, Progress& progress) {
    const State from = latest_by(moves);
    Workpiece part = cut_on(from, moves, progress);
    const std::scoped_lock lock(mutex_);
    if (moves == moves_) kept_.emplace(moves, part);
    // What was cut from stays in use for as long as the steps go backwards.
    std::erase_if(recent_, [&](const State& state) {
        return state.first == from.first || state.first == moves;
    });
    recent_.push_back(from);
    recent_.emplace_back(moves, part);
    while (recent_.size() > most_recent) recent_.erase(recent_.begin());
    return part;
}

Workpiece Checkpoints::after(std::size_t moves, Progress& progress) {
    progress.begin("Cutting");
    std::unique_lock lock(mutex_);
    const std::size_t last = recent_.empty() ? 0 : recent_.back().first;
    lock.unlock();
    if (moves < last && last - moves < run_up && moves - latest_by(moves).first > 2 * run_up)
        remembered(moves - run_up, progress);
    return remembered(moves, progress);
}

Checkpoints::State Checkpoints::shortly_before(std::size_t moves, Progress& progress) const {
    State state = latest_by(moves);
    if (moves - state.first > 2 * run_up) state = {moves, cut_on(state, moves, progress)};
    return state;
}

void Checkpoints::lay_out(Progress& progress) {
    const std::size_t stride = std::max(moves_between, moves_ / most_kept);
    State state = latest_by(0);
    for (std::size_t moves = stride; moves < moves_; moves += stride) {
        state = {moves, cut_on(state, moves, progress)};
        const std::scoped_lock lock(mutex_);
        kept_.insert(state);
    }
}

}  // namespace millfield::viewer
