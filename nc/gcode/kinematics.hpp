#pragma once

#include <map>

#include "nc/control/reading.hpp"

namespace millfield::gcode {

/// Turns steps of a machine's axes into moves of the tool in the part frame. That frame is the
/// work frame of the first feed move, so the rapids before it wait here.
class Kinematics {
public:
    explicit Kinematics(const Reading& reading) : reading_(reading) {}

    void set_work_origin(const AxisPositions& origin);
    void add(const Step& step);
    void flush();

    /// In the machine's frame.
    [[nodiscard]] const AxisPositions& part_origin() const { return origin_; }
    /// The position that means under one control what `axes` mean under another.
    [[nodiscard]] Vec3 position_under(Control control, const Step& step);
    /// The angles, nearest to the present ones, that point the tool along `axis`. Throws ParseError
    /// if the machine has none.
    [[nodiscard]] Vec3 angles_for(const Vec3& axis, const Step& step);

private:
    [[nodiscard]] std::shared_ptr<const Linkage> linkage_for(Control control,
                                                             const MoveSetting& setting);
    [[nodiscard]] AxisPositions axes_of(const Step& step) const;
    void check_axes(const Step& step, const AxisPositions& axes);
    void write(const Step& step);
    void write_corners(const Step& rapid);
    void write_straight(const Step& step);
    void write_turned(const Step& step, const AxisPositions& to);

    const Reading& reading_;
    AxisPositions origin_{Vec3::Zero(), Vec3::Zero()};
    bool origin_fixed_ = false;
    bool noted_default_ = false;
    std::vector<Step> waiting_;
    /// Only its position, angles and control are kept up.
    Step last_;
    /// By control and by the tool's length.
    std::map<std::pair<Control, double>, std::shared_ptr<const Linkage>> linkages_;
};

}  // namespace millfield::gcode
