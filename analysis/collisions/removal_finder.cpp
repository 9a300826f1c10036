#include "analysis/collisions/removal_finder.hpp"

#include <cmath>

#include "analysis/collisions/motion_bound.hpp"
#include "analysis/collisions/tool_assembly.hpp"

namespace millfield {
namespace {

/// Bounds are searched for as closely as a cell of this half width needs them.
constexpr double point_size = 0.02;
constexpr double wall_height = 4 * coordinate_limit;

/// Whether the box is always at the heights of the tool's plain cylinder, to within `margin`.
bool is_beside_wall(const Sweep& sweep, const Box& box, double margin) {
    if (sweep.type.axis_motion > AxisMotion::inclined) return false;
    const Vec3 axis = sweep.end_axis();
    const Vec3 travel = sweep.end - sweep.start;
    const double rise = sweep.until * axis.dot(travel);
    const double middle = axis.dot(box.center() - sweep.start) - rise / 2;
    // A plunge has the same wall at all times, so each point needs only one of them.
    const bool plunges = !sweep.type.is_curved() && axis.cross(travel).isZero(rounding_noise);
    const double half = axis.cwiseAbs().dot(box.sizes()) / 2 +
                        (plunges ? -0.5 : 0.5) * std::abs(rise) +
                        sweep.type.chord_error * axis.cross(sweep.type.normal).norm() - margin;
    return sweep.profile.shoulder < sweep.profile.top && middle - half >= sweep.profile.shoulder &&
           middle + half <= sweep.profile.top;
}

std::size_t place_of_lowest(std::span<const LowerPlanes> planes) {
    const auto row = [](const LowerPlanes& packet) {
        return Eigen::Array<float, packet_width, 1>::Map(packet.centre.data());
    };
    const LowerPlanes& best = *std::ranges::min_element(
        planes, {}, [&](const LowerPlanes& packet) { return row(packet).minCoeff(); });
    return (&best - planes.data()) * packet_width +
           (std::ranges::min_element(best.centre) - best.centre.begin());
}

using CornerSamples = std::array<FieldSample, 8>;

CoverValues values_from(const CornerSamples& samples, const Box& box) {
    CoverValues over{CornerValues(), Vec3::Zero()};
    for (int i = 0; i < 8; ++i) {
        over.values[i] = samples[i].value;
        for (int axis = 0; axis < 3; ++axis) {
            const Vec3 turn = samples[i].gradient - samples[i & ~(1 << axis)].gradient;
            over.bend[axis] = std::max(over.bend[axis], turn[axis]);
        }
    }
    over.bend.array() *= box.sizes().array();
    return over;
}

}  // namespace

void Remains::gather(const SweepTable& table, std::span<const SweepId> ids, const Box& box) {
    bundle_.gather(table, ids, box);
}

void Remains::try_as_cover(const Sweep& sweep, const Vec3& point, double margin,
                           std::optional<Cover>& best) {
    const double limit = best ? best->field.value : margin;
    const FieldSample field = search_.at(sweep, point, {0, limit});
    if (field.value <= limit) best.emplace(sweep, point, field);
}

std::optional<Cover> Remains::cover_of(const Vec3& point, double margin) {
    const std::span<const PacketOf<float>> packets = bundle_.packets();
    if (packets.empty()) return std::nullopt;
    find_lower_planes(bundle_, {point.array() - point_size, point.array() + point_size}, planes_);
    const auto lower = [&](std::size_t place) -> float& {
        return planes_[place / packet_width].centre[place % packet_width];
    };
    std::optional<Cover> best;
    while (!best || best->field.value > skin) {
        const std::size_t lowest = place_of_lowest({planes_.data(), packets.size()});
        if (lower(lowest) > (best ? best->field.value : margin)) break;
        lower(lowest) = std::numeric_limits<float>::infinity();
        const PacketOf<float>& packet = packets[lowest / packet_width];
        if (lowest % packet_width < packet.count)
            try_as_cover(bundle_.table()[packet.ids[lowest % packet_width]], point, margin, best);
    }
    return best;
}

std::optional<Cover> Remains::cover_of(const Vec3& point, double margin,
                                       std::span<const Sweep> sweeps, double until) {
    std::optional<Cover> best;
    for (Sweep sweep : sweeps) {
        sweep.until = until;
        try_as_cover(sweep, point, margin, best);
    }
    return best;
}

CoverValues Remains::values_of(const Cover& cover, const Box& box, double slack) {
    // Deep within a sweep its floor is nearer than its wall, and that kink is dear to follow.
    const Profile endless = cylinder_between(-wall_height, wall_height, cover.sweep.profile.radius);
    const Sweep sweep = is_beside_wall(cover.sweep, box, 4 * slack)
                            ? with_profile(cover.sweep, endless)
                            : cover.sweep;
    std::array<Vec3, 8> corners;
    for (int i = 0; i < 8; ++i) corners[i] = box.corner(static_cast<Box::CornerType>(i));
    CornerSamples samples;
    const auto of_one_pose = [&] {
        const Pose pose = sweep.pose_at(cover.field.time);
        for (int i = 0; i < 8; ++i) samples[i] = field_at(sweep.profile, pose, corners[i]);
        return values_from(samples, box);
    };
    // No edge makes the surface of a rounded tool, so a pose touches that without a kink.
    if (sweep.type.is_curved() && !sweep.type.level && cover.sweep.profile.corner_radius > 0)
        return of_one_pose();
    // A local minimum in time is far cheaper, and is usually the least.
    const bool is_local =
        !sweep.type.is_curved() || sweep.type.level ||
        search_.at(sweep, cover.point, any_pose).value < cover.field.value + slack / 4;
    search_.at_each(sweep, corners, is_local ? any_pose : any_value, samples);
    CoverValues swept = values_from(samples, box);
    if (!sweep.type.is_curved()) return swept;
    CornerValues times;
    for (int i = 0; i < 8; ++i) times[i] = samples[i].time;
    const MotionBound glide{{sweep.start, sweep.start_axis()},
                            {sweep.end, sweep.end_axis()},
                            0,
                            0,
                            sweep.type.axis_error_rad};
    const double diagonal = box.sizes().norm();
    const double bend =
        sweep.type.chord_error + glide.bend_at((box.center() - sweep.start).norm() + diagonal);
    const auto departure = [&](double duration, double width) {
        return duration * (duration * bend + glide.turn_rad() * width / 4);
    };
    const double raise = departure(times.maxCoeff() - times.minCoeff(), diagonal);
    swept.values.array() += raise;
    for (int axis = 0; axis < 3; ++axis) {
        const double duration = std::max(std::abs(times[1 << axis] - times[0]),
                                         std::abs(times[7] - times[7 - (1 << axis)]));
        swept.bend[axis] += 8 * departure(duration, box.sizes()[axis]);
    }
    if (raise <= slack) return swept;
    CoverValues still = of_one_pose();
    return still.values.sum() < swept.values.sum() ? still : swept;
}

}  // namespace millfield
