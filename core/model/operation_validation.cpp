#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/model/operation.hpp"

namespace millfield {
namespace {

/// A hundred times what the readers of programs are tested to keep within.
constexpr double widest_gap = 0.01;
constexpr double widest_gap_rad = 1e-4;
/// Products of a few numbers this large, or quotients by this small, are still finite.
constexpr double vast = 1e15;
constexpr double least_angle_rad = 1e-100;
/// More than the diagonal of the largest stock.
constexpr double longest_tool = 5 * coordinate_limit;

bool is_within(const Vec3& vector, double limit) {
    return (vector.array().abs() <= limit).all();
}

bool is_unit(const Vec3& vector) {
    return std::abs(vector.norm() - 1) < 1e-6;
}

bool is_sound(const Arc& arc) {
    const double angle = std::abs(arc.angle_rad);
    return is_within(arc.centre, vast) && is_unit(arc.normal) && angle >= least_angle_rad &&
           angle <= vast;
}

bool is_sound(const Linkage& linkage) {
    const auto can_turn = [](const Joint& joint) {
        return is_unit(joint.axis) && is_within(joint.pivot, vast);
    };
    return std::ranges::all_of(linkage.head, can_turn) &&
           std::ranges::all_of(linkage.table, can_turn) &&
           linkage.part_from_work.linear().isUnitary(1e-6) &&
           is_within(linkage.part_from_work.translation(), vast);
}

bool is_sound(const RotaryMove& rotary) {
    return std::ranges::all_of(std::array{rotary.from, rotary.to},
                               [](const AxisPositions& axes) {
                                   return is_within(axes.position, vast) &&
                                          is_within(axes.angles_deg, vast);
                               }) &&
           (!rotary.arc || is_sound(*rotary.arc)) && is_sound(*rotary.linkage);
}

bool meet(const Pose& a, const Pose& b) {
    return (a.tip - b.tip).norm() < widest_gap && (a.axis - b.axis).norm() < widest_gap_rad;
}

/// Whether the way that the move describes leads from the pose before it to its own.
bool joins_its_ends(const Toolpath& path, std::size_t index) {
    const Move& move = path.moves[index];
    const Pose start = path.pose_of(index - 1, 1);
    const Pose end = path.pose_of(index, 1);
    if (move.is_rotary) {
        const RotaryMove& rotary = path.rotary_moves[move.curve];
        return is_sound(rotary) && meet(rotary.at(0), start) && meet(rotary.at(1), end);
    }
    // No one great circle joins opposite axes.
    if (move.kind != MoveKind::arc) return (start.axis + end.axis).norm() > 1e-9;
    const Arc& arc = path.arcs[move.curve];
    return is_sound(arc) && meet({ArcPath(start.tip, end.tip, arc).at(1), start.axis}, end);
}

/// Null if there is none.
const char* fault_in_move(const Toolpath& path, std::size_t index) {
    if (!is_within(path.moves[index].end, coordinate_limit)) return "ends too far from the origin";
    if (!is_unit(path.axis_after(index))) return "has a tool axis that is not of unit length";
    const MoveSetting& setting = path.setting_of(index);
    if (setting.feed_mm_min < 0 || setting.duration_s < 0) return "has a negative feed";
    if (path.moves[index].start_unknown) return nullptr;
    if (index == 0) return "has no start";
    return joins_its_ends(path, index) ? nullptr : "does not lead from its start to its end";
}

}  // namespace

std::optional<std::string> validate(const Operation& operation) {
    const Toolpath& path = operation.path;
    for (const Tool& tool : path.cutters) {
        if (const std::optional<ValidationError> fault = validate(tool))
            return fmt::format("the {} of tool {} is impossible", fault->key, tool.number);
        const double length = operation.default_length;
        if (!tool.flute_length && !tool.length && !(length >= 0.001 && length <= longest_tool))
            return fmt::format("the cutting length of tool {} is impossible", tool.number);
    }
    if (operation.rapid_mm_min < 1 || path.dwell_s < 0)
        return "the rapid rate or the dwell time is impossible";
    if (operation.acceleration_mm_s2 != 0 && operation.acceleration_mm_s2 < 1)
        return "the acceleration is impossible";
    for (std::size_t index = 0; index < path.moves.size(); ++index) {
        if (const char* fault = fault_in_move(path, index))
            return fmt::format("the move of line {} {}", path.moves[index].line, fault);
    }
    return std::nullopt;
}

}  // namespace millfield
