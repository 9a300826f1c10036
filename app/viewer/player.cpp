#include "app/viewer/player.hpp"

#include "app/charts/ticks.hpp"

namespace millfield::viewer {
namespace {

/// A cut that has been overtaken is let finish if it is this quick, so that a drag shows something.
constexpr double patience_s = 0.25;

/// A round speed at which the job plays in about a minute.
double speed_for(const Timeline& timeline) {
    return std::clamp(std::pow(10, std::round(std::log10(timeline.duration_s() / 60 + 1e-9))), 1.0,
                      Player::speeds.to);
}

std::shared_ptr<const StationDetails> compute_readout(Moment moment, const Document& document,
                                                      const Checkpoints& checkpoints,
                                                      Progress& progress) {
    const StationSampler sampler = document.sampler();
    if (!sampler.has_station(moment)) return nullptr;
    const auto [done, before] = checkpoints.shortly_before(moment.begun() - 1, progress);
    ContactFinder finder(document.work, before, done);
    return std::make_shared<StationDetails>(sampler.details_at(moment, finder));
}

}  // namespace

Player::Player(std::shared_ptr<const Document> document, Moment moment, const WakeCallback& wake)
    : document_(std::move(document)),
      checkpoints_(
          std::make_shared<Checkpoints>(document_->work.blank, document_->work.path.moves.size())),
      speed_(speed_for(document_->timeline)),
      part_(document_->work.blank),
      cutting_(wake),
      preparing_(wake) {
    seek(moment);
}

void Player::start_cut() {
    being_cut_ = target_;
    cutting_s_ = 0;
    cutting_.start([this, document = document_, checkpoints = checkpoints_, moment = target_,
                    with_readout = readout_enabled_](Progress& progress) {
        const Workpiece part = checkpoints->after(moment.moves, progress);
        return [this, moment, part, underway = underway_at(document->work, moment, progress),
                readout = with_readout ? compute_readout(moment, *document, *checkpoints, progress)
                                       : nullptr] {
            readout_ = readout_enabled_ ? readout : nullptr;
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
    cutting_s_ += seconds;
    bool arrived = false;
    try {
        arrived = cutting_.poll();
    } catch (...) {
        cancel();
        throw;
    }
    const bool overtaken = !playing_ && being_cut_ != target_ && cutting_s_ > patience_s;
    if (cutting_.is_busy() ? overtaken : shown_ != target_) start_cut();
    if (arrived && !std::exchange(precomputed_, true)) {
        preparing_.start([checkpoints = checkpoints_](Progress& progress) {
            checkpoints->precompute(progress);
            return nullptr;
        });
    }
    preparing_.poll();
    return arrived || playing_ != was_playing;
}

void Player::seek(Moment moment) {
    target_ = std::min(moment, document_->timeline.end());
    clock_s_ = document_->timeline.seconds_at(target_);
    if (!cutting_.is_busy() && shown_ != target_) start_cut();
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
    set_speed(round_step(direction > 0 ? 2.51 * speed_ : 0.99 * speed_));
}

void Player::enable_readout(bool on) {
    if (std::exchange(readout_enabled_, on) == on) return;
    readout_.reset();
    if (on) start_cut();
}

void Player::cancel() {
    cutting_.cancel();
    pause();
    seek(shown_);
}

}  // namespace millfield::viewer
