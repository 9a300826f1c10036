#pragma once

#include "app/viewer/background_task.hpp"
#include "app/viewer/checkpoints.hpp"
#include "app/viewer/document.hpp"

namespace millfield::viewer {

/// Moves through a job's time. The part follows in the background, as fast as it can be cut.
class Player {
public:
    /// As multiples of the programmed feed.
    static constexpr Span speeds{0.01, 100'000};

    /// Starts cutting up to `moment`.
    Player(std::shared_ptr<const Document> document, Moment moment, const WakeCallback& wake);

    /// Lets `seconds` of real time pass. Returns whether anything has changed.
    bool update(double seconds);

    void seek(Moment moment);
    /// By whole moves, and it pauses.
    void step(int moves);
    /// Plays or pauses. From the end, it starts again.
    void toggle();
    void pause() { playing_ = false; }
    void set_speed(double speed) { speed_ = std::clamp(speed, speeds.from, speeds.to); }
    /// To the next round speed, up or down.
    void step_speed(int direction);
    /// Stays with what has been cut so far.
    void cancel();
    /// Whether each moment comes with a readout.
    void enable_readout(bool on);

    [[nodiscard]] bool is_playing() const { return playing_; }
    [[nodiscard]] double speed() const { return speed_; }
    /// Where it has been told to be.
    [[nodiscard]] Moment target() const { return target_; }
    /// The moment of `part` and `underway`.
    [[nodiscard]] Moment shown() const { return shown_; }
    [[nodiscard]] const Workpiece& part() const { return part_; }
    [[nodiscard]] const std::optional<Workpiece>& underway() const { return underway_; }
    [[nodiscard]] const std::shared_ptr<Checkpoints>& checkpoints() const { return checkpoints_; }
    [[nodiscard]] bool is_readout_enabled() const { return readout_enabled_; }
    /// Of the moment that is shown. Null unless it is feeling and a cutter is on a move.
    [[nodiscard]] const std::shared_ptr<const StationDetails>& readout() const { return readout_; }
    /// Of the cut that the user is waiting for, if there is one.
    [[nodiscard]] const Progress* progress() const { return cutting_.progress(); }
    [[nodiscard]] bool is_idle() const {
        return !playing_ && shown_ == target_ && !cutting_.is_busy() && !preparing_.is_busy();
    }

private:
    void start_cut();

    std::shared_ptr<const Document> document_;
    std::shared_ptr<Checkpoints> checkpoints_;
    bool precomputed_ = false;
    bool playing_ = false;
    bool readout_enabled_ = false;
    double speed_;
    Moment target_;
    /// Where playing has come to. A Moment would round away the steps of a very slow speed.
    double clock_s_ = 0;
    Moment being_cut_;
    double cutting_s_ = 0;
    Moment shown_;
    Workpiece part_;
    std::optional<Workpiece> underway_;
    std::shared_ptr<const StationDetails> readout_;
    BackgroundTask cutting_;
    BackgroundTask preparing_;
};

}  // namespace millfield::viewer
