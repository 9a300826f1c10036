#include "analysis/comparison/sweep_clipper.hpp"

#include <algorithm>
#include <numeric>

#include "analysis/comparison/sweep_extent.hpp"
#include "analysis/comparison/sweep_poses.hpp"

namespace millfield {
namespace {

/// A curved sweep may pass a point twice, and a quick search may find the shallower pass, whose
/// surface is not the part's. Proving the deepest is slow, so it waits for this many splits.
constexpr unsigned splits_before_proving = 6;

Span interest_of(const Candidate& candidate, Span at_first) {
    return candidate.splits < splits_before_proving ? at_first : any_value;
}

void carve_by_pose(Candidate& candidate, const Profile& profile, const Pose& pose,
                   const Vec3& outward) {
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return field_at(profile, pose, corner).value - film;
    });
    candidate.carve(values, outward);
}

/// The tangent at a corner that is outside the sweep parts it from the probe, and a flat face
/// exactly. Tangents alone would follow a round face for ever, so every other one is set back.
void suggest_tangent(Candidate& candidate, const Vec3& corner, const FieldSample& sample) {
    const Vec3 touch =
        corner - (sample.value - 0.75 * film) / sample.gradient.squaredNorm() * sample.gradient;
    candidate.suggest(sample.gradient,
                      candidate.splits % 2 == 0 ? touch : Vec3((touch + candidate.probe) / 2));
}

}  // namespace

void SweepTrimmer::list(const Box& cell, std::span<const SweepId> ids) {
    cell_ = cell;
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
}

std::vector<std::uint32_t> SweepTrimmer::enter(const Box& cell, std::span<const SweepId> ids) {
    if (cell.min() != cell_.min() || cell.max() != cell_.max()) list(cell, ids);
    std::vector<std::uint32_t> places(listed_.size());
    std::iota(places.begin(), places.end(), 0);
    return places;
}

bool SweepTrimmer::keep_material(Candidate& candidate) {
    if (candidate.sweeps.empty()) return true;
    const auto lower = [&](std::uint32_t place) {
        return listed_[place].lower.at(candidate.probe);
    };
    std::iter_swap(candidate.sweeps.begin(), std::ranges::min_element(candidate.sweeps, {}, lower));
    FieldSample deepest{.value = film / 2};
    SweepId chosen = 0;
    for (const std::uint32_t place : candidate.sweeps) {
        if (lower(place) >= deepest.value) continue;
        const SweepId id = listed_[place].id;
        const FieldSample sample =
            search_.at(table_[id], candidate.probe,
                       interest_of(candidate, chosen == 0 ? Span{film / 2, film / 2} : any_pose));
        if (sample.value >= deepest.value) continue;
        deepest = sample;
        chosen = id;
    }
    if (chosen != 0) carve(candidate, table_[chosen], deepest);
    return chosen == 0;
}

/// A straight sweep's field is convex. So is that of any one pose; and if the pose changes evenly
/// from corner to corner, the field is convex but for a bend of second order.
void SweepTrimmer::carve(Candidate& candidate, const Sweep& sweep, const FieldSample& at_probe) {
    std::optional<SweepPoses> poses;
    if (sweep.type.is_curved()) poses.emplace(sweep);
    const std::span<const Vec3> corners = candidate.shape.corners();
    samples_.resize(corners.size());
    search_.at_each(sweep, corners, interest_of(candidate, any_pose), samples_);
    Polytope::Values values;
    FieldSample worst = at_probe;
    Vec3 worst_corner = candidate.probe;
    Span times{1, 0};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const FieldSample& sample = samples_[i];
        values[i] = sample.value - film;
        times = {std::min(times.from, sample.time), std::max(times.to, sample.time)};
        if (sample.value > worst.value)
            std::tie(worst, worst_corner) = std::pair(sample, corners[i]);
    }
    const double duration = times.to - times.from;
    const double bend =
        !poses ? 0
               : poses->acceleration(candidate.probe, candidate.radius) * duration * duration / 8 +
                     poses->turn_rad() * candidate.radius * duration / 2;
    for (std::size_t i = 0; i < corners.size(); ++i) values[i] += bend;
    candidate.carve(values, at_probe.gradient);
    if (poses && !candidate.lost_probe)
        carve_by_pose(candidate, sweep.profile, poses->at(at_probe.time), at_probe.gradient);
    if (worst.value > film + bend && !worst.gradient.isZero())
        suggest_tangent(candidate, worst_corner, worst);
    if (4 * bend > film - at_probe.value)
        candidate.suggest(sweep.end - sweep.start, candidate.probe);
}

bool SweepTrimmer::keep_swept(Candidate& candidate, std::vector<Candidate>& waiting) {
    std::erase_if(candidate.sweeps, [&](std::uint32_t place) {
        return candidate.shape.range_of(listed_[place].lower).from > -film;
    });
    if (candidate.sweeps.empty()) {
        candidate.clear();
        return false;
    }
    samples_.clear();
    for (const std::uint32_t place : candidate.sweeps) {
        samples_.push_back(search_.at(table_[listed_[place].id], candidate.probe,
                                      interest_of(candidate, {-film / 2, -film / 2})));
        if (samples_.back().value < -film / 2) return true;
    }
    const std::size_t nearest =
        std::ranges::min_element(samples_, {}, &FieldSample::value) - samples_.begin();
    HalfSpace swept{samples_[nearest].gradient, -INFINITY};
    const double probe_height = swept.normal.dot(candidate.probe);
    // Those that may reach past the probe wait for a plane of their own, if the nearest does not.
    std::vector<std::uint32_t> others;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
        const std::uint32_t place = candidate.sweeps[i];
        const Sweep sweep = table_[listed_[place].id];
        const double known = swept.offset < probe_height ? swept.offset : -INFINITY;
        const double reach = reach_of_sweep(sweep, samples_[i], candidate, swept.normal, known);
        if (reach == -INFINITY) continue;
        if (reach >= probe_height && i != nearest) {
            others.push_back(place);
            continue;
        }

        candidate.sweeps[kept++] = place;
        swept.offset = std::max(swept.offset, reach);
    }
    candidate.sweeps.resize(kept);
    if (!others.empty()) waiting.emplace_back(candidate).sweeps = std::move(others);
    kept == 0 ? candidate.clear() : candidate.keep(swept);
    return false;
}

}  // namespace millfield
