#pragma once

#include <vector>

#include "analysis/forces/harmonics.hpp"

namespace millfield {

/// The load on all flutes against theta, the angle phi of one flute at the tool's tip. It repeats
/// with the flutes' pitch, and is a Harmonics between the angles at which the top or the bottom of
/// a band enters or leaves the material. So no cut is too narrow for it, and the work grows with
/// the number of arcs and not with their length.
class Ripple {
public:
    /// With room for so many calls of `add`.
    Ripple(int flutes, std::size_t arcs);

    /// A stretch of each flute, which covers phi from theta - `lag_rad.to` to theta -
    /// `lag_rad.from`, and would bear `load` if all of it were at one phi from `entry` to `exit`.
    void add(const Harmonics& load, const Phase& entry, const Phase& exit, Span lag_rad);

    [[nodiscard]] const Wrench& mean() const { return mean_; }
    /// Of the force's resultant.
    [[nodiscard]] double peak_n() const;
    [[nodiscard]] Wrench at(double theta_rad) const;

private:
    /// What joins the sum from an angle on.
    struct Change {
        Phase from;
        Harmonics by;
    };

    void change(const Phase& from, const Harmonics& by);
    [[nodiscard]] Harmonics at_zero() const;

    double flutes_;
    double pitch_rad_;
    /// Whole pitches, from none on.
    std::vector<Phase> pitches_;
    /// For each of those, the sum of one flute's changes between it and the next.
    std::vector<Harmonics> changes_in_;
    /// Those of all flutes, within the first pitch.
    std::vector<Change> changes_;
    Wrench steady_ = Wrench::Zero();
    Wrench mean_ = Wrench::Zero();
};

}  // namespace millfield
