#pragma once

#include "core/model/job.hpp"
#include "nc/control/pending_move.hpp"
#include "nc/gcode/block.hpp"

namespace millfield::gcode {

/// Where a block sends the tool, in the program's own frame and in millimetres.
struct Target {
    AxisPositions axes;
    /// The linear axes that it gives outright, and those that it gives as a step.
    AxisSet absolute = 0;
    AxisSet stepped = 0;
    /// The rotary axes that it gives outright.
    AxisSet angles = 0;
};

/// The modes that say what a number means.
struct Modes {
    Units units = Units::mm;
    bool implied_point = false;
    bool incremental = false;
    bool absolute_centres = false;
    /// Square to the plane of arcs, cycles and compensation.
    int normal_axis = 2;
    /// Under G16: the last radius and angle.
    std::optional<Eigen::Vector2d> polar;

    void update(const Block& block);

    /// These take a word that the block has.
    [[nodiscard]] double take_length(Block& block, char letter) const {
        const double increment = units == Units::inch ? 1e-4 : 1e-3;
        return block.take(letter) * (implied_point && !block.has_point(letter) ? increment : 1) *
               mm_per(units);
    }
    [[nodiscard]] double take_angle_deg(Block& block, char letter) const {
        return block.take(letter) * (implied_point && !block.has_point(letter) ? 1e-3 : 1);
    }

    /// The axis words as they stand, laid over `base`, whatever the distance mode.
    [[nodiscard]] Target take_axes(Block& block, const AxisPositions& base) const;
    /// Where the axis and polar words lead from `here`.
    [[nodiscard]] Target take_target(Block& block, const AxisPositions& here);
    /// The circle of a G2 or G3, or nothing if it is too small to tell from a line.
    [[nodiscard]] std::optional<Arc> take_arc(Block& block, bool clockwise, const Vec3& start,
                                              const Vec3& end) const;

private:
    void take_fanuc_polar(Block& block, const Vec3& here, Eigen::Vector2d& last,
                          Target& target) const;
    void take_polar_words(Block& block, const Vec3& here, Target& target) const;
};

/// A whole P of 100 or more is in milliseconds, as Fanuc and Haas have it. Any other is in seconds.
[[nodiscard]] double take_dwell_s(Block& block);

}  // namespace millfield::gcode
