#pragma once

// The load on a helical cutter as a function of the spindle's angle.

#include <vector>

#include "analysis/forces/harmonics.hpp"

namespace millfield {

/// The load on all flutes against theta, which is the angle phi of one flute at the tool's tip. It
/// repeats with the flutes' pitch. It is one Harmonics between any two angles at which the top or
/// the bottom of a band enters or leaves the material, and is kept as the changes at those angles.
/// So no cut is too narrow for it, and the work grows with the number of arcs and not with their
/// length.
class ToothLoad {
public:
    /// Reserves room for `arcs` calls of `add`.
    ToothLoad(int flutes, std::size_t arcs);

    /// Adds one arc of one band. The helix makes the flute's part in that band cover phi from theta
    /// - `lag_rad.to` to theta - `lag_rad.from`. `load` is what that part would bear if all of it
    /// were at one phi between `entry` and `exit`.
    void add(const Harmonics& load, const Phase& entry, const Phase& exit, Span lag_rad);

    /// The mean over a turn.
    [[nodiscard]] const Wrench& mean() const { return mean_; }
    /// The greatest magnitude of the force.
    [[nodiscard]] double peak_n() const;
    [[nodiscard]] Wrench at(double theta_rad) const;

private:
    /// A term that joins the sum from an angle on.
    struct Change {
        Phase from;
        Harmonics by;
    };

    void add_change(const Phase& from, const Harmonics& by);
    /// The sum of all flutes' terms at theta = 0.
    [[nodiscard]] Harmonics at_zero() const;

    double flutes_;
    double pitch_rad_;
    /// The multiples of the pitch, from 0 on.
    std::vector<Phase> pitches_;
    /// For each of those, the sum of one flute's changes between it and the next.
    std::vector<Harmonics> changes_in_;
    /// The changes of all flutes, moved into the first pitch.
    std::vector<Change> changes_;
    /// The constant load of the whole pitches that a helix wraps within a band.
    Wrench steady_ = Wrench::Zero();
    Wrench mean_ = Wrench::Zero();
};

}  // namespace millfield
