#include "nc/gcode/modes.hpp"

#include "core/support/parse_error.hpp"
#include "nc/control/arcs.hpp"

namespace millfield::gcode {
namespace {

constexpr double most_degrees = 1e7;

}  // namespace

void Modes::update(const Block& block) {
    if (const auto code = block.code(Group::plane)) normal_axis = (19_g - *code) / 1_g;
    if (const auto code = block.code(Group::units))
        units = code == 20_g || code == 70_g ? Units::inch : Units::mm;
    if (block.code(Group::units) >= 70_g && block.has_any(letters_in("IJL")))
        throw ParseError("Haas's bolt circles are not understood; post the holes one by one");
    if (const auto code = block.code(Group::distance)) incremental = code == 91_g;
    if (const auto code = block.code(Group::arc_distance)) absolute_centres = code == 90.1_g;
    if (block.code(Group::polar) == 15_g) polar.reset();
    if (block.code(Group::polar) == 16_g && !polar) polar = Eigen::Vector2d::Zero();
}

Target Modes::take_axes(Block& block, const AxisPositions& base) const {
    Target target{base};
    for (unsigned axis = 0; axis < 3; ++axis) {
        if (!block.has("XYZ"[axis])) continue;
        target.axes.position[axis] = take_length(block, "XYZ"[axis]);
        target.absolute |= 1U << axis;
    }
    for (unsigned axis = 0; axis < 3 && block.has_any(letters_in("ABC")); ++axis) {
        if (!block.has("ABC"[axis])) continue;
        target.axes.angles_deg[axis] = take_angle_deg(block, "ABC"[axis]);
        target.angles |= 1U << axis;
        if (std::abs(target.axes.angles_deg[axis]) > most_degrees) {
            throw ParseError("{} is beyond the limit of {:g} degrees; check it", "ABC"[axis],
                             most_degrees);
        }
    }
    return target;
}

Target Modes::take_target(Block& block, const AxisPositions& here) {
    Target target =
        take_axes(block, incremental ? AxisPositions{Vec3::Zero(), Vec3::Zero()} : here);
    if (incremental) {
        target = {{here.position + target.axes.position, here.angles_deg + target.axes.angles_deg},
                  0,
                  target.absolute};
    }
    if (polar) take_fanuc_polar(block, here.position, *polar, target);
    if (block.has_any(letters_in("@^"))) take_polar_words(block, here.position, target);
    return target;
}

/// The plane's first word is a radius and its second an angle. An absolute radius runs from the
/// origin and an incremental one from the tool, while an angle alone turns about the origin.
void Modes::take_fanuc_polar(Block& block, const Vec3& here, Eigen::Vector2d& last,
                             Target& target) const {
    const int first = (normal_axis + 1) % 3;
    const int second = (normal_axis + 2) % 3;
    const bool has_radius = block.has("XYZ"[first]);
    if (!has_radius && !block.has("XYZ"[second])) return;
    if (has_radius) last.x() = take_length(block, "XYZ"[first]);
    if (block.has("XYZ"[second]))
        last.y() =
            take_angle_deg(block, "XYZ"[second]) + (incremental && !has_radius ? last.y() : 0);
    const ExactAngle turn(last.y());
    const bool from_tool = incremental && has_radius;
    target.axes.position[first] = last.x() * turn.cos + (from_tool ? here[first] : 0);
    target.axes.position[second] = last.x() * turn.sin + (from_tool ? here[second] : 0);
    (from_tool ? target.stepped : target.absolute) |= 1U << first | 1U << second;
}

void Modes::take_polar_words(Block& block, const Vec3& here, Target& target) const {
    if (block.has_any(letters_in("XY")))
        throw ParseError("the line has both polar words and X or Y; keep one kind");
    double radius = here.head<2>().norm();
    double degrees = in_degrees(std::atan2(here.y(), here.x()));
    if (block.has('@')) radius = take_length(block, '@') + (incremental ? radius : 0);
    if (block.has('^')) degrees = take_angle_deg(block, '^') + (incremental ? degrees : 0);
    const ExactAngle turn(degrees);
    target.axes.position.head<2>() << radius * turn.cos, radius * turn.sin;
    if (!incremental && block.has('@') && block.has('^')) target.absolute |= 3U;
}

std::optional<Arc> Modes::take_arc(Block& block, bool clockwise, const Vec3& start,
                                   const Vec3& end) const {
    const ArcEnds ends{start, end, (clockwise ? -1 : 1) * Vec3::Unit(normal_axis),
                       rounding_in(units)};
    Vec3 centre = start;
    bool centred = false;
    for (int axis = 0; axis < 3; ++axis) {
        if (!block.has("IJK"[axis])) continue;
        const double offset = take_length(block, "IJK"[axis]);
        if (axis == normal_axis) continue;
        centre[axis] = offset + (absolute_centres ? 0 : centre[axis]);
        centred = true;
    }
    if (!centred && !block.has('R'))
        throw ParseError("the arc has no centre in its plane; give one, or R");
    std::optional<Arc> arc =
        block.has('R') ? arc_of_radius(ends, take_length(block, 'R')) : arc_about(ends, centre);
    const bool has_turns = (block.unread() & letter_bit('P')) != 0;
    const int turns = has_turns ? block.take_whole('P', 1, most_turns) : 1;
    if (arc) arc->angle_rad += (turns - 1) * full_turn_rad;
    return arc;
}

double take_dwell_s(Block& block) {
    const double time = std::min(std::abs(block.take_or('P', 0)), 1e9);
    return !block.has_point('P') && time >= 100 ? time / 1000 : time;
}

}  // namespace millfield::gcode
