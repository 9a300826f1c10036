#include "benchmarks/support/material_oracle.hpp"

#include <algorithm>

#include "tests/support/brute_force.hpp"

namespace millfield::bench {

double radius_bound_of(const Tool& tool) {
    return tool.diameter / 2 + tool.flute_length.value_or(0) * std::tan(radians(tool.taper_deg));
}

bool MaterialOracle::MoveBound::may_reach(const Vec3& point, double distance) const {
    const Vec3 offset = point - end.tip;
    const double margin = distance + travel + (turn > 0 ? turn * offset.norm() : 0);
    return offset.cross(end.axis).squaredNorm() <= std::pow(tool_radius + margin, 2) &&
           offset.dot(end.axis) >= -margin;
}

MaterialOracle::MaterialOracle(test::TestJob job)
    : job_(std::make_shared<const test::TestJob>(std::move(job))) {
    const Toolpath& path = job_->path;
    for (std::size_t move = 0; move < path.moves.size(); ++move) {
        if (path.moves[move].start_unknown) continue;
        const Tool& tool = path.cutters.at(path.setting_of(move).cutter.value_or(0));
        const Pose end = path.pose_of(move, 1);
        // Rotary axes can swing the tool far from both of its ends, so such a move has no bound.
        const double travel = path.moves[move].is_rotary ? coordinate_limit : path.length_of(move);
        moves_.push_back({move, end, radius_bound_of(tool), travel,
                          (end.axis - path.pose_of(move, 0).axis).norm()});
    }
}

bool MaterialOracle::is_in_stock(const Vec3& point) const {
    if (const auto* box = std::get_if<Box>(&job_->stock)) return box->contains(point);
    const auto& bar = std::get<Cylinder>(job_->stock);
    const Vec3 offset = point - bar.base;
    return offset[bar.axis] >= 0 && offset[bar.axis] <= bar.length &&
           offset.cross(Vec3::Unit(bar.axis)).norm() <= bar.diameter / 2;
}

bool MaterialOracle::is_material(const Vec3& point) const {
    // The search runs backwards, since a later move is more likely to have made the surface.
    return is_in_stock(point) &&
           std::none_of(moves_.rbegin(), moves_.rend(),
                        [&](const MoveBound& bound) { return removes(bound, point); });
}

template <class Predicate>
MaterialOracle MaterialOracle::filtered(const Predicate& keep) const {
    MaterialOracle subset;
    subset.job_ = job_;
    std::ranges::copy_if(moves_, std::back_inserter(subset.moves_), keep);
    return subset;
}

MaterialOracle MaterialOracle::before(std::size_t move) const {
    return filtered([&](const MoveBound& bound) { return bound.move < move; });
}

MaterialOracle MaterialOracle::near(const Vec3& point, double distance) const {
    return filtered([&](const MoveBound& bound) { return bound.may_reach(point, distance); });
}

MaterialOracle MaterialOracle::removing(const Vec3& point) const {
    return filtered([&](const MoveBound& bound) { return removes(bound, point); });
}

bool MaterialOracle::removes(const MoveBound& bound, const Vec3& point) const {
    return bound.may_reach(point, 0) && test::clearance(*job_, bound.move, point) < 0;
}

}  // namespace millfield::bench
