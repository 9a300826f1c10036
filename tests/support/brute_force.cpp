#include "tests/support/brute_force.hpp"

#include <cmath>
#include <functional>

namespace millfield::test {
namespace {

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
    const double corner = tool.shape == ToolShape::ball ? radius : tool.corner_radius;
    const double lean = radians(tool.taper_deg);
    const double tangent_height = corner * (1 - std::sin(lean));
    if (height < tangent_height) return radius - corner + std::sqrt(height * (2 * corner - height));
    return radius - corner + corner * std::cos(lean) + (height - tangent_height) * std::tan(lean);
}

double least_between(const std::function<double(double)>& function, double from, double to) {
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

double least_of(const std::function<double(double)>& function, int samples) {
    std::vector<double> values(samples + 1);
    for (int i = 0; i <= samples; ++i) values[i] = function(static_cast<double>(i) / samples);
    double least = std::ranges::min(values);
    for (int i = 0; i <= samples; ++i) {
        const int before = std::max(i - 1, 0);
        const int after = std::min(i + 1, samples);
        const bool dip = (i == 0 || values[i] < values[before]) && values[i] <= values[after];
        if (!dip || values[i] > 3) continue;
        least =
            std::min(least, least_between(function, 1.0 * before / samples, 1.0 * after / samples));
    }
    return least;
}

}  // namespace

double clearance(const Tool& tool, const Vec3& offset, const Vec3& axis) {
    const double top = std::min(tool.flute_length.value_or(1000),
                                tool.outline.empty() ? 1000 : tool.outline.back().height);
    const double height = offset.dot(axis);
    const double off_axis = offset.cross(axis).norm();
    // A radius rises from a floor like a square root, which would put a false dip beside a true
    // one.
    const double corner = tool.shape == ToolShape::bull ? tool.corner_radius : 0;
    const double outward = off_axis - (tool.diameter / 2 - corner);
    if (corner > 0 && outward > 0 && height < corner / 2)
        return std::hypot(outward, corner - height) - corner;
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
    return least_of(at, 300);
}

double clearance(const TestJob& job, const Vec3& point) {
    double least = INFINITY;
    for (std::size_t move = 0; move < job.path.moves.size(); ++move) {
        least = std::min(least, clearance(job, move, point));
    }
    return least;
}

}  // namespace millfield::test
