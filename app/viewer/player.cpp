#include "app/viewer/player.hpp"

#include "app/charts/ticks.hpp"

namespace millfield::viewer {
namespace {

/// When the user asks for another moment, the part of the last one may go on being computed for
/// this long. Otherwise a drag along the timeline would cancel every computation, and show nothing.
constexpr double max_stale_computing_s = 0.25;
/// Keeps the logarithm finite for a job that takes no time.
constexpr double log_guard_minutes = 1e-9;

/// A round speed at which the job plays in about a minute.
double initial_speed_for(const Timeline& timeline) {
    return std::clamp(
        std::pow(10, std::round(std::log10(timeline.duration_s() / 60 + log_guard_minutes))), 1.0,
        Player::speeds.to);
}

std::shared_ptr<const StationDetails> compute_details(Moment moment, const Document& document,
                                                      const Checkpoints& checkpoints,
                                                      Progress& progress) {
    const StationSampler sampler = document.sampler();
    if (!sampler.has_station(moment)) return nullptr;
    const auto [done, before] = checkpoints.shortly_before(moment.begun() - 1, progress);
    ContactFinder finder(document.job, before, done);
    return std::make_shared<StationDetails>(sampler.details_at(moment, finder));
}

}  // namespace

Player::Player(std::shared_ptr<const Document> document, Moment moment, const WakeCallback& wake)
    : document_(std::move(document)),
      checkpoints_(
          std::make_shared<Checkpoints>(document_->job.blank, document_->job.path.moves.size())),
      speed_(initial_speed_for(document_->timeline)),
      part_(document_->job.blank),
      computing_(wake),
      precomputing_(wake) {
    seek(moment);
}

void Player::start_computing() {
    being_computed_ = target_;
    computing_age_s_ = 0;
    computing_.start([this, document = document_, checkpoints = checkpoints_, moment = target_,
                      with_details = details_enabled_](Progress& progress) {
        const Workpiece part = checkpoints->after(moment.moves, progress);
        return [this, moment, part, underway = underway_at(document->job, moment, progress),
                details = with_details ? compute_details(moment, *document, *checkpoints, progress)
                                       : nullptr] {
            details_ = details_enabled_ ? details : nullptr;
            shown_ = moment;
            part_ = part;
            underway_ = underway;
        };
    });
}

bool Player::update(double seconds) {
    const bool was_playing = playing_;
    if (playing_) {
        clock_s_ += seconds * speed_;
        target_ = std::max(target_, document_->timeline.at(clock_s_));
        playing_ = target_ != document_->timeline.end();
    }
    computing_age_s_ += seconds;
    bool arrived = false;
    try {
        arrived = computing_.poll();
    } catch (...) {
        cancel();
        throw;
    }
    const bool is_stale =
        !playing_ && being_computed_ != target_ && computing_age_s_ > max_stale_computing_s;
    if (computing_.is_busy() ? is_stale : shown_ != target_) start_computing();
    if (arrived && !std::exchange(precomputed_, true)) {
        precomputing_.start([checkpoints = checkpoints_](Progress& progress) {
            checkpoints->precompute(progress);
            return nullptr;
        });
    }
    precomputing_.poll();
    return arrived || playing_ != was_playing;
}

void Player::seek(Moment moment) {
    target_ = std::min(moment, document_->timeline.end());
    clock_s_ = document_->timeline.seconds_at(target_);
    if (!computing_.is_busy() && shown_ != target_) start_computing();
}

void Player::step(int moves) {
    pause();
    const auto count = static_cast<std::size_t>(std::abs(moves));
    seek({moves > 0 ? target_.moves + count : target_.begun() - std::min(count, target_.begun())});
}

void Player::toggle() {
    playing_ = !playing_;
    if (playing_ && target_ == document_->timeline.end()) seek({});
}

void Player::step_speed(int direction) {
    // Round speeds are at most 2.5 times apart, and round_step rounds down.
    set_speed(round_step(direction > 0 ? 2.51 * speed_ : 0.99 * speed_));
}

void Player::enable_details(bool on) {
    if (std::exchange(details_enabled_, on) == on) return;
    details_.reset();
    if (on) start_computing();
}

void Player::cancel() {
    computing_.cancel();
    pause();
    seek(shown_);
}

}  // namespace millfield::viewer
