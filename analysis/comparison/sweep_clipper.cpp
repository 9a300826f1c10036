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

/// The span of values within which a field must be exact.
Span interest_of(const CandidateVolume& candidate, Span at_first) {
    return candidate.splits < splits_before_proving ? at_first : any_value;
}

void clip_by_pose(CandidateVolume& candidate, const Profile& profile, const Pose& pose,
                  const Vec3& outward) {
    Polytope::Values values;
    std::ranges::transform(candidate.shape.corners(), values.begin(), [&](const Vec3& corner) {
        return field_at(profile, pose, corner).value - boundary_margin;
    });
    candidate.remove_negative(values, outward);
}

/// Suggests the sweep's tangent plane near a corner that is outside it, which parts that corner
/// from the centre and follows a flat face exactly. Tangents alone would follow a round face for
/// ever, so every other one is set back towards the centre.
void suggest_tangent(CandidateVolume& candidate, const Vec3& corner, const FieldSample& sample) {
    const Vec3 touch = corner - (sample.value - 0.75 * boundary_margin) /
                                    sample.gradient.squaredNorm() * sample.gradient;
    candidate.suggest(sample.gradient,
                      candidate.splits % 2 == 0 ? touch : Vec3((touch + candidate.centre) / 2));
}

}  // namespace

void SweepClipper::list(const Box& cell, std::span<const SweepId> ids) {
    cell_ = cell;
    // The planes give their slopes as a rise across the box, so the box must have a size.
    const Vec3 half = (cell.sizes() / 2).cwiseMax(boundary_margin);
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

std::vector<std::uint32_t> SweepClipper::enter(const Box& cell, std::span<const SweepId> ids) {
    if (cell.min() != cell_.min() || cell.max() != cell_.max()) list(cell, ids);
    std::vector<std::uint32_t> indices(listed_.size());
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

bool SweepClipper::keep_material(CandidateVolume& candidate) {
    if (candidate.sweeps.empty()) return true;
    const auto lower = [&](std::uint32_t index) {
        return listed_[index].lower.at(candidate.centre);
    };
    std::iter_swap(candidate.sweeps.begin(), std::ranges::min_element(candidate.sweeps, {}, lower));
    FieldSample deepest{.value = boundary_margin / 2};
    SweepId chosen = 0;
    for (const std::uint32_t index : candidate.sweeps) {
        if (lower(index) >= deepest.value) continue;
        const SweepId id = listed_[index].id;
        const FieldSample sample = search_.at(
            table_[id], candidate.centre,
            interest_of(candidate,
                        chosen == 0 ? Span{boundary_margin / 2, boundary_margin / 2} : any_pose));
        if (sample.value >= deepest.value) continue;
        deepest = sample;
        chosen = id;
    }
    if (chosen != 0) subtract(candidate, table_[chosen], deepest);
    return chosen == 0;
}

/// Clips away what one sweep surely removes. A straight sweep's field is convex, and so is that of
/// any one pose. If the pose changes evenly from corner to corner, a curved sweep's field is convex
/// but for a bend of the second order.
void SweepClipper::subtract(CandidateVolume& candidate, const Sweep& sweep,
                            const FieldSample& at_centre) {
    std::optional<SweepPoses> poses;
    if (sweep.type.is_curved()) poses.emplace(sweep);
    const std::span<const Vec3> corners = candidate.shape.corners();
    samples_.resize(corners.size());
    search_.at_each(sweep, corners, interest_of(candidate, any_pose), samples_);
    Polytope::Values values;
    FieldSample worst = at_centre;
    Vec3 worst_corner = candidate.centre;
    Span times{1, 0};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const FieldSample& sample = samples_[i];
        values[i] = sample.value - boundary_margin;
        times = {std::min(times.from, sample.time), std::max(times.to, sample.time)};
        if (sample.value > worst.value)
            std::tie(worst, worst_corner) = std::pair(sample, corners[i]);
    }
    const double duration = times.to - times.from;
    const double bend =
        !poses ? 0
               : poses->acceleration(candidate.centre, candidate.radius) * duration * duration / 8 +
                     poses->turn_rad() * candidate.radius * duration / 2;
    for (std::size_t i = 0; i < corners.size(); ++i) values[i] += bend;
    candidate.remove_negative(values, at_centre.gradient);
    if (poses && !candidate.lost_centre)
        clip_by_pose(candidate, sweep.profile, poses->at(at_centre.time), at_centre.gradient);
    if (worst.value > boundary_margin + bend && !worst.gradient.isZero())
        suggest_tangent(candidate, worst_corner, worst);
    if (4 * bend > boundary_margin - at_centre.value)
        candidate.suggest(sweep.end - sweep.start, candidate.centre);
}

bool SweepClipper::keep_swept(CandidateVolume& candidate, std::vector<CandidateVolume>& waiting) {
    std::erase_if(candidate.sweeps, [&](std::uint32_t index) {
        return candidate.shape.range_of(listed_[index].lower).from > -boundary_margin;
    });
    if (candidate.sweeps.empty()) {
        candidate.clear();
        return false;
    }
    samples_.clear();
    for (const std::uint32_t index : candidate.sweeps) {
        samples_.push_back(
            search_.at(table_[listed_[index].id], candidate.centre,
                       interest_of(candidate, {-boundary_margin / 2, -boundary_margin / 2})));
        if (samples_.back().value < -boundary_margin / 2) return true;
    }
    const std::size_t nearest =
        std::ranges::min_element(samples_, {}, &FieldSample::value) - samples_.begin();
    HalfSpace swept{samples_[nearest].gradient, -INFINITY};
    const double centre_height = swept.normal.dot(candidate.centre);
    // Sweeps that may reach past the centre along this normal are left to a plane of their own.
    std::vector<std::uint32_t> others;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < samples_.size(); ++i) {
        const std::uint32_t index = candidate.sweeps[i];
        const Sweep sweep = table_[listed_[index].id];
        const double known = swept.offset < centre_height ? swept.offset : -INFINITY;
        const double extent = extent_of_sweep(sweep, samples_[i], candidate, swept.normal, known);
        if (extent == -INFINITY) continue;
        if (extent >= centre_height && i != nearest) {
            others.push_back(index);
            continue;
        }

        candidate.sweeps[kept++] = index;
        swept.offset = std::max(swept.offset, extent);
    }
    candidate.sweeps.resize(kept);
    if (!others.empty()) waiting.emplace_back(candidate).sweeps = std::move(others);
    kept == 0 ? candidate.clear() : candidate.keep(swept);
    return false;
}

}  // namespace millfield
