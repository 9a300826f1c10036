#pragma once

// The geometry of one move: a tool's pose, and the arcs and rotary-axis moves between two poses.
// Throughout, `u` is the fraction of a move that has been made, from 0 to 1.

#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

/// Where a tool is, and which way it points.
struct Pose {
    Vec3 tip;
    /// The unit vector from the tip towards the spindle.
    Vec3 axis;
};

/// A turn about the line through `centre` along `normal`, by the right-hand rule. The distance from
/// that line and the height along it change linearly from the start of the move to its end. So a
/// helix is an Arc too, and an end point that CAM has rounded off the circle is still reached.
struct Arc {
    Vec3 centre;
    Vec3 normal;
    double angle_rad = 0;

    /// The same arc after a change of frame.
    [[nodiscard]] Arc moved(const Frame& frame) const {
        return {frame * centre, frame.linear() * normal, angle_rad};
    }
};

/// An Arc between two given points, prepared for finding points along it.
class ArcPath {
public:
    ArcPath(const Vec3& start, const Vec3& end, const Arc& arc);

    [[nodiscard]] Vec3 at(double u) const;
    [[nodiscard]] double length() const;
    [[nodiscard]] double largest_radius() const { return std::max(start_radius_, end_radius_); }

private:
    Vec3 centre_;
    Vec3 radial_;
    Vec3 tangent_;
    Vec3 rise_;
    double start_radius_;
    double end_radius_;
    double angle_rad_;
};

/// Spherical linear interpolation: the unit vector at the fraction `u` of the great circle between
/// two others.
[[nodiscard]] Vec3 slerp(const Vec3& from, const Vec3& to, double u);
[[nodiscard]] double angle_rad_between(const Vec3& a, const Vec3& b);

/// A rotary axis of the machine. Seen from the part, a positive angle turns the tool about it by
/// the right-hand rule.
struct Joint {
    Vec3 axis;
    /// For a table, a point on the axis. For a head, the vector from the tip to such a point.
    Vec3 pivot;
    /// The address word that drives it: 0 for A, 1 for B and 2 for C.
    int word = 0;
};

/// The positions of a machine's linear and rotary axes at one moment.
struct AxisPositions {
    /// Where the tip would be with all rotary axes at zero. Under tip control, where it is.
    Vec3 position;
    Vec3 angles_deg;
};

/// A machine's kinematic chain, which gives the tool's pose in the part frame from the positions of
/// the axes.
struct Linkage {
    /// The joints in the order that they act: the head's from the spindle to the machine's base,
    /// and then the table's from the base to the part.
    std::vector<Joint> head;
    std::vector<Joint> table;
    /// Whether the control keeps the tip at the programmed point of the part (tool centre point
    /// control).
    bool tip_control = false;
    Frame part_from_work = Frame::Identity();

    [[nodiscard]] Pose pose_at(const AxisPositions& axes) const;
};

/// A move in which rotary axes turn, each at a constant rate.
struct RotaryMove {
    AxisPositions from;
    AxisPositions to;
    /// The arc that the linear axes follow. Without one they move in a line.
    std::optional<Arc> arc;
    std::shared_ptr<const Linkage> linkage;

    [[nodiscard]] Pose at(double u) const;
    /// The part of this move up to the fraction `u`.
    [[nodiscard]] RotaryMove until(double u) const;
    /// The length of the path of the linear axes alone.
    [[nodiscard]] double travel() const;
    /// The length of the tip's path relative to the part.
    [[nodiscard]] double length() const;
    /// The sum of the angles that the joints turn through. No direction that is fixed to the tool
    /// turns by more.
    [[nodiscard]] double turn_rad() const;
    /// An upper bound on the tip's acceleration with respect to `u`.
    [[nodiscard]] double acceleration() const;
    /// An upper bound on the tip's speed with respect to `u`.
    [[nodiscard]] double speed() const;

private:
    [[nodiscard]] AxisPositions axes_at(double u) const;
    /// An upper bound on the distance from the tip to the axis of a joint that turns.
    [[nodiscard]] double max_lever_arm() const;
};

}  // namespace millfield
