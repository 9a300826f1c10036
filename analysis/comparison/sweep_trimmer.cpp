#include "analysis/comparison/sweep_trimmer.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/comparison/sweep_poses.hpp"
#include "analysis/comparison/sweep_reach.hpp"

namespace millfield {
namespace {

/// Any pose gives an upper bound, so the search for the best need not be proved.
constexpr Span any_pose{std::numeric_limits<double>::infinity(),
                        std::numeric_limits<double>::infinity()};

void carve_by_pose(Lair& lair, const Profile& profile, const Pose& pose, const Vec3& outward) {
    Polytope::Values values;
    std::ranges::transform(lair.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return field_at(profile, pose, corner).value - film;
    });
    lair.carve(values, outward);
}

/// The tangent at a corner that is outside the sweep parts it from the probe, and a flat face
/// exactly. Tangents alone would follow a round face for ever, so every other one is set back.
void suggest_tangent(Lair& lair, const Vec3& corner, const FieldSample& sample) {
    const Vec3 touch =
        corner - (sample.value - 0.75 * film) / sample.gradient.squaredNorm() * sample.gradient;
    lair.suggest(sample.gradient, lair.splits % 2 == 0 ? touch : Vec3((touch + lair.probe) / 2));
}

}  // namespace

std::vector<std::uint32_t> SweepTrimmer::enter(const Box& cell, std::span<const SweepId> ids) {
    // Planes give their slopes as a rise across the box, so it must have a size.
    const Vec3 half = (cell.sizes() / 2).cwiseMax(film);
    const Box box(cell.center() - half, cell.center() + half);
    listed_.clear();
    bundle_.gather(table_, ids, box);
    find_lower_planes(bundle_, box, planes_);
    for (std::size_t i = 0; i < bundle_.packets().size(); ++i) {
        const auto& [centre, rise] = planes_[i];
        for (std::size_t lane = 0; lane < bundle_.packets()[i].count; ++lane) {
            const Vec3 slope =
                Vec3(rise[0][lane], rise[1][lane], rise[2][lane]).cwiseQuotient(half);
            listed_.push_back(
                {bundle_.packets()[i].ids[lane], {slope, slope.dot(box.center()) - centre[lane]}});
        }
    }
    std::vector<std::uint32_t> places(listed_.size());
    std::iota(places.begin(), places.end(), 0);
    return places;
}

bool SweepTrimmer::keep_material(Lair& lair) {
    if (lair.sweeps.empty()) return true;
    const auto lower = [&](std::uint32_t place) { return listed_[place].lower.at(lair.probe); };
    std::iter_swap(lair.sweeps.begin(), std::ranges::min_element(lair.sweeps, {}, lower));
    FieldSample deepest{.value = film / 2};
    SweepId chosen = 0;
    for (const std::uint32_t place : lair.sweeps) {
        if (lower(place) >= deepest.value) continue;
        const SweepId id = listed_[place].id;
        const FieldSample sample =
            search_.at(table_[id], lair.probe, chosen == 0 ? Span{film / 2, film / 2} : any_pose);
        if (sample.value >= deepest.value) continue;
        deepest = sample;
        chosen = id;
    }
    if (chosen != 0) carve(lair, table_[chosen], deepest);
    return chosen == 0;
}

/// A straight sweep's field is convex. So is that of any one pose; and if the pose changes evenly
/// from corner to corner, the field is convex but for a bend of second order.
void SweepTrimmer::carve(Lair& lair, const Sweep& sweep, const FieldSample& at_probe) {
    std::optional<SweepPoses> poses;
    if (SweepPoses::curves(sweep)) poses.emplace(sweep);
    const std::span<const Vec3> corners = lair.shape.corners();
    Polytope::Values values;
    FieldSample worst = at_probe;
    Vec3 worst_corner = lair.probe;
    Span times{1, 0};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const FieldSample sample = search_.at(sweep, corners[i], any_pose);
        values[i] = sample.value - film;
        times = {std::min(times.from, sample.time), std::max(times.to, sample.time)};
        if (sample.value > worst.value)
            std::tie(worst, worst_corner) = std::pair(sample, corners[i]);
    }
    const double duration = times.to - times.from;
    const double bend =
        !poses ? 0
               : poses->acceleration(lair.probe, lair.radius) * duration * duration / 8 +
                     poses->turn_rad() * lair.radius * duration / 2;
    for (std::size_t i = 0; i < corners.size(); ++i) values[i] += bend;
    lair.carve(values, at_probe.gradient);
    if (poses && !lair.lost_probe)
        carve_by_pose(lair, sweep.profile, poses->at(at_probe.time), at_probe.gradient);
    if (worst.value > film + bend && !worst.gradient.isZero())
        suggest_tangent(lair, worst_corner, worst);
    if (poses) lair.suggest(sweep.end - sweep.start, lair.probe);
}

bool SweepTrimmer::keep_swept(Lair& lair, std::vector<Lair>& waiting) {
    std::erase_if(lair.sweeps, [&](std::uint32_t place) {
        return lair.shape.range_of(listed_[place].lower).from > -film;
    });
    if (lair.sweeps.empty()) {
        lair.clear();
        return false;
    }
    samples_.clear();
    for (const std::uint32_t place : lair.sweeps) {
        samples_.push_back(
            search_.at(table_[listed_[place].id], lair.probe, {-film / 2, -film / 2}));
        if (samples_.back().value < -film / 2) return true;
    }
    const std::size_t nearest =
        std::ranges::min_element(samples_, {}, &FieldSample::value) - samples_.begin();
    HalfSpace swept{samples_[nearest].gradient, -INFINITY};
    const double probe_height = swept.normal.dot(lair.probe);
    // Those that may reach past the probe wait for a plane of their own, if the nearest does not.
    std::vector<std::uint32_t> others;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
        const std::uint32_t place = lair.sweeps[i];
        const Sweep sweep = table_[listed_[place].id];
        const double reach = reach_of_sweep(sweep, samples_[i], lair, swept.normal);
        if (reach == -INFINITY) continue;
        if (reach >= probe_height && i != nearest) {
            others.push_back(place);
            continue;
        }
        if (reach >= probe_height) lair.suggest(sweep.end - sweep.start, lair.probe);
        lair.sweeps[kept++] = place;
        swept.offset = std::max(swept.offset, reach);
    }
    lair.sweeps.resize(kept);
    if (!others.empty()) waiting.emplace_back(lair).sweeps = std::move(others);
    kept == 0 ? lair.clear() : lair.keep(swept);
    return false;
}

}  // namespace millfield
