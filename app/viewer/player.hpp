#pragma once

// Playback: the current moment of a job, and the part at that moment.

#include "app/viewer/background_task.hpp"
#include "app/viewer/document.hpp"
#include "simulation/checkpoints.hpp"

namespace millfield::viewer {

/// Plays, steps and seeks through a job. The target moves at once, and the shown moment follows it
/// as fast as the part can be cut in the background.
class Player {
public:
    /// The range of playback speeds, as multiples of the programmed feed.
    static constexpr Span speeds{0.01, 100'000};

    /// Starts cutting up to `moment`.
    Player(std::shared_ptr<const Document> document, Moment moment, const WakeCallback& wake);

    /// Advances by `seconds` of real time, and collects a part that is ready. Returns whether
    /// anything has changed.
    bool update(double seconds);

    void seek(Moment moment);
    /// Pauses, and moves forwards or backwards by whole moves.
    void step(int moves);
    /// Plays or pauses. At the end of the job it plays from the start.
    void toggle();
    void pause() { playing_ = false; }
    void set_speed(double speed) { speed_ = std::clamp(speed, speeds.from, speeds.to); }
    /// Changes to the next round speed, up if `direction` is positive and otherwise down.
    void step_speed(int direction);
    /// Stops cutting, and stays at the moment that is shown.
    void cancel();
    /// Sets whether the engagement and the load are computed for each moment that is shown.
    void enable_details(bool on);

    [[nodiscard]] bool is_playing() const { return playing_; }
    [[nodiscard]] double speed() const { return speed_; }
    /// The moment that the user has asked for.
    [[nodiscard]] Moment target() const { return target_; }
    /// The moment that has been cut, which `part` and `underway` show.
    [[nodiscard]] Moment shown() const { return shown_; }
    [[nodiscard]] const Workpiece& part() const { return part_; }
    /// The stock less the unfinished move, for Scene::underway.
    [[nodiscard]] const std::optional<Workpiece>& underway() const { return underway_; }
    [[nodiscard]] const std::shared_ptr<Checkpoints>& checkpoints() const { return checkpoints_; }
    [[nodiscard]] bool are_details_enabled() const { return details_enabled_; }
    /// The engagement and the load at the shown moment. Null unless they are enabled and a cutter
    /// is on a move.
    [[nodiscard]] const std::shared_ptr<const StationDetails>& station_details() const {
        return details_;
    }
    /// The progress of the part that is being computed. Null if there is none.
    [[nodiscard]] const Progress* progress() const { return computing_.progress(); }
    [[nodiscard]] bool is_idle() const {
        return !playing_ && shown_ == target_ && !computing_.is_busy() && !precomputing_.is_busy();
    }

private:
    void start_computing();

    std::shared_ptr<const Document> document_;
    std::shared_ptr<Checkpoints> checkpoints_;
    bool precomputed_ = false;
    bool playing_ = false;
    bool details_enabled_ = false;
    double speed_;
    Moment target_;
    /// The time that playback has reached. It is kept apart from `target_`, which would round away
    /// the steps of a very slow speed.
    double clock_s_ = 0;
    /// The moment whose part is being computed, and how long that has taken so far.
    Moment being_computed_;
    double computing_age_s_ = 0;
    Moment shown_;
    Workpiece part_;
    std::optional<Workpiece> underway_;
    std::shared_ptr<const StationDetails> details_;
    BackgroundTask computing_;
    BackgroundTask precomputing_;
};

}  // namespace millfield::viewer
