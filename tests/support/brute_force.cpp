#include "tests/support/brute_force.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <vector>

namespace millfield::test {
namespace {

/// The radius of a tool's outline at a height. Its arcs must bulge outwards.
double outline_radius_at(const std::vector<OutlinePoint>& outline, double height) {
    OutlinePoint from;
    for (const OutlinePoint& to : outline) {
        if (to.height > from.height && height <= to.height) {
            if (to.arc_radius == 0)
                return std::lerp(from.radius, to.radius,
                                 (height - from.height) / (to.height - from.height));
            const Eigen::Vector2d centre = arc_centre(from, to);
            return centre.x() +
                   std::sqrt(std::pow(to.arc_radius, 2) - std::pow(height - centre.y(), 2));
        }
        from = to;
    }
    return 0;
}

/// The radius of the arc that joins the floor of a tool to its side, or 0 if there is none.
double corner_radius_of(const Tool& tool) {
    if (tool.shape == ToolShape::ball || tool.shape == ToolShape::lollipop)
        return tool.diameter / 2;
    return tool.corner_radius;
}

/// The tool's radius at a height above its tip, from its catalogue sizes.
double radius_at(const Tool& tool, double height, double top) {
    const double radius = tool.diameter / 2;
    if (tool.shape == ToolShape::profile) return outline_radius_at(tool.outline, height);
    if (tool.shape == ToolShape::cone) {
        return std::min(radius,
                        tool.tip_diameter / 2 + height * std::tan(radians(tool.tip_angle_deg / 2)));
    }
    if (tool.shape == ToolShape::dovetail)
        return std::max(radius / 2, radius - height * std::tan(radians(tool.taper_deg)));
    if (tool.shape == ToolShape::lollipop) {
        return std::max(std::sqrt(std::max(height * (2 * radius - height), 0.0)),
                        height > radius ? radius / 2 : 0);
    }
    if (tool.shape == ToolShape::tslot) height = std::min(height, top - height);
    const double corner = corner_radius_of(tool);
    const double taper = radians(tool.taper_deg);
    const double tangent_height = corner * (1 - std::sin(taper));
    if (height < tangent_height) return radius - corner + std::sqrt(height * (2 * corner - height));
    return radius - corner + corner * std::cos(taper) + (height - tangent_height) * std::tan(taper);
}

/// The minimum of a function that has only one between `from` and `to`.
double ternary_search(const std::function<double(double)>& function, double from, double to) {
    for (int step = 0; step < 70; ++step) {
        const double third = (to - from) / 3;
        if (function(from + third) < function(to - third)) {
            to -= third;
        } else {
            from += third;
        }
    }
    return function(from);
}

/// The minimum of a function from 0 to 1. Each local minimum of the samples is refined, unless it
/// is above `max_sample`.
double sampled_minimum(const std::function<double(double)>& function, int samples,
                       double max_sample) {
    std::vector<double> values(samples + 1);
    for (int i = 0; i <= samples; ++i) values[i] = function(static_cast<double>(i) / samples);
    double lowest = std::ranges::min(values);
    for (int i = 0; i <= samples; ++i) {
        const int before = std::max(i - 1, 0);
        const int after = std::min(i + 1, samples);
        const bool is_local_minimum =
            (i == 0 || values[i] < values[before]) && values[i] <= values[after];
        if (!is_local_minimum || values[i] > max_sample) continue;
        lowest = std::min(lowest,
                          ternary_search(function, 1.0 * before / samples, 1.0 * after / samples));
    }
    return lowest;
}

}  // namespace

double clearance(const Tool& tool, const Vec3& offset, const Vec3& axis) {
    const double top = std::min(tool.flute_length.value_or(1000),
                                tool.outline.empty() ? 1000 : tool.outline.back().height);
    const double height = offset.dot(axis);
    const double off_axis = offset.cross(axis).norm();
    // Beside a floor, the radius of a rounded corner grows like a square root. That would put a
    // false minimum in time next to the true one, so there the distance to the corner is used.
    const double corner = corner_radius_of(tool);
    const double outward = off_axis - (tool.diameter / 2 - corner);
    const double from_end =
        tool.shape == ToolShape::tslot ? std::min(height, top - height) : height;
    if (corner > 0 && outward > 0 && from_end < corner / 2)
        return std::max(std::hypot(outward, corner - from_end) - corner, height - top);
    return std::max(
        {-height, height - top, off_axis - radius_at(tool, std::clamp(height, 0.0, top), top)});
}

double clearance(const TestJob& job, std::size_t move, const Vec3& point) {
    if (job.path.moves[move].start_unknown) return INFINITY;
    const Tool& tool = job.path.cutters.at(job.path.setting_of(move).cutter.value_or(0));
    const auto at = [&](double u) {
        const Pose pose = job.path.pose_of(move, u);
        return clearance(tool, point - pose.tip, pose.axis);
    };
    constexpr int samples = 300;
    // Between two samples the clearance can fall by the distance that the tip goes, and by a few
    // millimetres more where the tool turns or its outline is steep.
    return sampled_minimum(at, samples, 3 + job.path.length_of(move) / samples);
}

double clearance(const TestJob& job, const Vec3& point) {
    double lowest = INFINITY;
    for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
        lowest = std::min(lowest, clearance(job, move, point));
    }
    return lowest;
}

}  // namespace millfield::test
