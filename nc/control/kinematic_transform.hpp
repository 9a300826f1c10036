#pragma once

#include <map>

#include "nc/control/read_context.hpp"

namespace millfield::gcode {

/// Turns steps of a machine's axes into moves of the tool in the part frame. That frame is the
/// work frame of the first feed move, so the rapids before it wait here.
class Kinematics {
public:
    explicit Kinematics(const ReadContext& reading) : reading_(reading) {}

    void set_work_origin(const AxisPositions& origin);
    void add(const PendingMove& step);
    void flush();

    /// In the machine's frame.
    [[nodiscard]] const AxisPositions& part_origin() const { return origin_; }
    /// The position that means under one control what `axes` mean under another.
    [[nodiscard]] Vec3 position_under(Control control, const PendingMove& step);
    /// The angles, nearest to the present ones, that point the tool along `axis`. Throws ParseError
    /// if the machine has none.
    [[nodiscard]] Vec3 angles_for(const Vec3& axis, const PendingMove& step);

private:
    [[nodiscard]] std::shared_ptr<const Linkage> linkage_for(Control control,
                                                             const MoveSetting& setting);
    [[nodiscard]] AxisPositions axes_of(const PendingMove& step) const;
    void check_axes(const PendingMove& step, const AxisPositions& axes);
    void write(const PendingMove& step);
    void write_corners(const PendingMove& rapid);
    void write_straight(const PendingMove& step);
    void write_turned(const PendingMove& step, const AxisPositions& to);

    const ReadContext& reading_;
    AxisPositions origin_{Vec3::Zero(), Vec3::Zero()};
    bool origin_fixed_ = false;
    bool noted_default_ = false;
    std::vector<PendingMove> waiting_;
    /// Only its position, angles and control are kept up.
    PendingMove last_;
    /// By control and by the tool's length.
    std::map<std::pair<Control, double>, std::shared_ptr<const Linkage>> linkages_;
};

}  // namespace millfield::gcode
