#pragma once

// The ways that a tool gets from one pose to the next.

#include <memory>
#include <optional>
#include <vector>

#include "core/geometry/geometry.hpp"

namespace millfield {

struct Pose {
    Vec3 tip;
    /// From the tip towards the spindle, with unit length.
    Vec3 axis;
};

/// A turn about the line through `centre` along `normal`, by the right-hand rule. The distance
/// from that line and the height along it change evenly from the move's start to its end. So a
/// helix is an arc, and an end that CAM rounded off the circle is still reached.
struct Arc {
    Vec3 centre;
    Vec3 normal;
    double angle_rad = 0;

    [[nodiscard]] Arc moved(const Frame& frame) const {
        return {frame * centre, frame.linear() * normal, angle_rad};
    }
};

/// One arc, ready to be walked along.
class ArcPath {
public:
    ArcPath(const Vec3& start, const Vec3& end, const Arc& arc);

    /// The point at the fraction `u` of the way.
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

/// The unit vector at the fraction `u` of the great circle between two others.
[[nodiscard]] Vec3 slerp(const Vec3& from, const Vec3& to, double u);
[[nodiscard]] double angle_rad_between(const Vec3& a, const Vec3& b);

/// A rotary axis. Seen from the part, a positive angle turns the tool about it by the right hand.
struct Joint {
    Vec3 axis;
    /// On the table, a point of the axis. In the head, the way to such a point from the tip.
    Vec3 pivot;
    /// Which angle drives it: 0 for A, 1 for B and 2 for C.
    int word = 0;
};

/// A machine's linear and rotary axes at one moment.
struct AxisPositions {
    /// Where the tip would be with all rotary axes at zero, or where it is under tip control.
    Vec3 position;
    Vec3 angles_deg;
};

/// How a machine's axes give the tool's pose in the part frame.
struct Linkage {
    /// In the order that they act: from the spindle to the base, and on from there to the part.
    std::vector<Joint> head;
    std::vector<Joint> table;
    /// The control keeps the tip at the programmed point of the part.
    bool tip_control = false;
    Frame part_from_work = Frame::Identity();

    [[nodiscard]] Pose pose_at(const AxisPositions& axes) const;
};

/// A move in which rotary axes turn, each at a constant rate.
struct RotaryMove {
    AxisPositions from;
    AxisPositions to;
    /// Of the linear axes, if they do not move in a line.
    std::optional<Arc> arc;
    std::shared_ptr<const Linkage> linkage;

    [[nodiscard]] Pose at(double u) const;
    /// The same, as far as the fraction `u`.
    [[nodiscard]] RotaryMove until(double u) const;
    /// Of the linear axes alone.
    [[nodiscard]] double travel() const;
    /// Of the tip's path in the part.
    [[nodiscard]] double length() const;
    /// The sum of all joints' turns, which no direction of the tool outruns.
    [[nodiscard]] double turn_rad() const;
    /// A bound on the tip's acceleration, were the move to take one unit of time.
    [[nodiscard]] double acceleration() const;
    /// A bound on its speed, likewise.
    [[nodiscard]] double speed() const;

private:
    [[nodiscard]] AxisPositions axes_at(double u) const;
    [[nodiscard]] double max_lever_arm() const;
};

}  // namespace millfield
