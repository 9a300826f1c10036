#define MILLFIELD_SCALAR float
#include "sdf/ray_marcher.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/ray_marcher.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/exit-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

/// Adds the sweeps whose lower bounds do not prove that the point is outside them.
HWY_INLINE void add_candidates(const Packet& packet, std::size_t lane, Real lower,
                               std::vector<SweepCandidate>& candidates) {
    const Mask near = lower <= load(packet.float_error, lane) + splat(skin);
    unsigned bits = (bits_of(near) << lane) & ((1U << packet.count) - 1);
    if (bits == 0) return;
    Row values;
    store(lower, values, lane);
    for (; bits != 0; bits &= bits - 1) {
        const int position = std::countr_zero(bits);
        candidates.push_back({values[position], packet.ids[position]});
    }
}

HWY_INLINE Point in_sweep_frame(const Packet& packet, std::size_t lane, const Point& vector) {
    return packet.tilted ? bases_of(packet, lane).into(vector) : vector;
}

/// Rough bounds, which are still enough to tell inside from outside, and to rank the sweeps that
/// hold the point.
HWY_INLINE FieldBounds decisive_bounds(const Packet& packet, const Chord& chord,
                                       const Point& local_point) {
    constexpr double relative_accuracy = 0.25;
    return bounds_of(packet, chord, local_point,
                     {.absolute = packet.float_error[0], .relative = relative_accuracy});
}

/// How far rays that start `depth` inside their sweeps are sure to stay inside. Where there is no
/// closed form, convexity keeps the field below the line between its values at the two ends.
HWY_INLINE Real safe_distance(const Packet& packet, const Chord& chord, const LaneRays& rays,
                              Real depth, Real limit) {
    if (has_closed_exit(packet.kernel, *packet.profile))
        return closed_exit(packet.kernel, *packet.profile, chord, rays);
    const Real at_end = decisive_bounds(packet, chord, rays.origin + limit * rays.direction).upper +
                        rays.float_error;
    return select(at_end > splat(0), limit * depth / (depth + at_end), limit);
}

/// Makes the longest of `steps` the longest step, if it is longer than that.
HWY_INLINE void keep_longest(const Packet& packet, std::size_t lane, Real steps,
                             SafeStep& longest_step) {
    const Mask longer = steps > splat(longest_step.distance);
    if (!any(longer)) return;
    longest_step.distance = max_of_lanes(hn::IfThenElseZero(longer, steps));
    longest_step.sweep =
        packet.ids[lane + std::countr_zero(bits_of(steps == splat(longest_step.distance)))];
}

/// Looks for a longer safe step among a packet's sweeps, and for as long as there is none, for
/// candidates.
HWY_INLINE void step_in_packet(const Packet& packet, const Point& origin, const Point& direction,
                               double limit, SafeStep& longest_step,
                               std::vector<SweepCandidate>& candidates) {
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Chord chord = chords_of(packet, lane);
        Point local_point = in_sweep_frame(packet, lane, origin);
        FieldBounds bounds = decisive_bounds(packet, chord, local_point);
        const Real float_error = load(packet.float_error, lane);
        const Real depth = hn::Neg(bounds.upper) - float_error;
        if (any(depth > float_error)) {
            LaneRays rays{local_point, in_sweep_frame(packet, lane, direction), float_error};
            const Real steps = safe_distance(packet, chord, rays, depth, splat(limit));
            keep_longest(packet, lane, hn::IfThenElseZero(depth > float_error, steps),
                         longest_step);
        }
        if (longest_step.sweep == 0) add_candidates(packet, lane, bounds.lower, candidates);
    }
}

/// The same for packets of upright balls, which fill most leaves of a finishing job and so get
/// short loops without branches. A step is the exit from the nearest pose alone, which is close
/// enough to rank the sweeps.
class BallPackets {
public:
    static constexpr std::size_t max_packets = 32;

    /// Takes as many packets from the front as share a profile, and finds their nearest poses.
    HWY_INLINE BallPackets(std::span<const Packet> packets, const Point& origin,
                           const Point& direction)
        : profile_(*packets[0].profile),
          packets_(packets.first(std::min<std::size_t>(packets[0].similar_packets, max_packets))) {
        Point centred = centred_for(profile_, origin);
        const Real radius = splat(profile_.radius);
        Real max_margin2 = splat(0);
        for (std::size_t i = 0; i < size(); ++i) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                Chord chord = chords_of(packets[i], lane);
                const Real float_error = load(packets[i].float_error, lane);
                Point away = approach_of(chord, centred).away;
                const Real inner = hn::Max(radius - chord.chord_error - float_error, splat(0));
                const Real margin2 = inner * inner - dot(away, away);
                max_margin2 = hn::Max(max_margin2, margin2 - (float_error + float_error) * radius);
                store(margin2, margins2_[i], lane);
                store(dot(away, direction), alongs_[i], lane);
            }
        }
        may_step_ = any(max_margin2 > splat(0));
    }

    [[nodiscard]] std::size_t size() const { return packets_.size(); }

    HWY_INLINE void keep_longest(const Point& origin, const Point& direction,
                                 SafeStep& longest_step) const {
        if (!may_step_) return;
        const Real diameter = splat(2 * profile_.radius);
        const Real below_top = splat(profile_.top) - origin.z;
        const Real inverse_climb = splat(1) / hn::Max(direction.z, splat(1 / huge));
        Real longest = splat(0);
        Real chosen = splat(0);
        Real first_position = splat(0);
        for (std::size_t i = 0; i < size();
             ++i, first_position = first_position + splat(packet_width)) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                Chord chord = chords_of(packets_[i], lane);
                const Real float_error = load(packets_[i].float_error, lane);
                const Real margin2 = load(margins2_[i], lane);
                const Real along = load(alongs_[i], lane);
                const Real headroom = below_top + chord.start.z +
                                      hn::Min(chord.travel.z, splat(0)) - chord.chord_error -
                                      (float_error + float_error);
                const Real step =
                    hn::Min(hn::Sqrt(along * along + margin2) - along, headroom * inverse_climb);
                const Mask longer = hn::And(margin2 > float_error * diameter, step > longest);
                longest = select(longer, step, longest);
                chosen = select(longer, first_position + lane_numbers(lane), chosen);
            }
        }
        if (!any(longest > splat(longest_step.distance))) return;
        longest_step.distance = max_of_lanes(longest);
        const auto position = static_cast<std::size_t>(
            max_of_lanes(hn::IfThenElseZero(longest == splat(longest_step.distance), chosen)));
        longest_step.sweep = packets_[position / packet_width].ids[position % packet_width];
    }

    HWY_INLINE void add_near_candidates(std::vector<SweepCandidate>& candidates) const {
        const Real radius = splat(profile_.radius);
        const Real inverse_diameter = splat(0.5 / profile_.radius);
        for (std::size_t i = 0; i < size(); ++i) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                const Real chord_error = load(packets_[i].chord_error, lane);
                const Real float_error = load(packets_[i].float_error, lane);
                // This is negative wherever the point may be in the sweep.
                const Real gap = splat(-4) * (chord_error + float_error) * (radius + chord_error) -
                                 load(margins2_[i], lane);
                add_candidates(packets_[i], lane, gap * inverse_diameter, candidates);
            }
        }
    }

private:
    const Profile& profile_;
    std::span<const Packet> packets_;
    bool may_step_;
    /// For each sweep, the square of the radius that it surely removes, less the square of the
    /// point's distance from the ball's core.
    std::array<Row, max_packets> margins2_;
    /// The component along the ray of the vector from the core to the point.
    std::array<Row, max_packets> alongs_;
};

/// The longest step along the ray that the bounds prove to be removed, up to `limit`, which must be
/// within the bundle's box. If there is none, it lists the sweeps that may still hold the ray's
/// origin.
SafeStep longest_safe_step(const Bundle& bundle, const Ray& ray, double limit,
                           std::vector<SweepCandidate>& candidates) {
    Point origin = splat(Vec3(ray.origin - bundle.origin()));
    Point direction = splat(ray.direction);
    SafeStep longest_step;
    for (std::span<const Packet> remaining = bundle.packets(); !remaining.empty();) {
        std::size_t done = 1;
        if (remaining[0].kernel == Kernel::ball && !remaining[0].tilted) {
            const BallPackets balls(remaining, origin, direction);
            balls.keep_longest(origin, direction, longest_step);
            if (longest_step.sweep == 0) balls.add_near_candidates(candidates);
            done = balls.size();
        } else {
            step_in_packet(remaining[0], origin, direction, limit, longest_step, candidates);
        }
        if (longest_step.distance >= static_cast<float>(limit) && longest_step.sweep != 0)
            return {limit, longest_step.sweep};
        remaining = remaining.subspan(done);
    }
    return longest_step;
}

/// Whether the bounds alone prove that a sweep holds the point. If not, it lists those that may.
bool surely_removes(const Bundle& bundle, const Vec3& point,
                    std::vector<SweepCandidate>& candidates) {
    Point local = splat(Vec3(point - bundle.origin()));
    for (const Packet& packet : bundle.packets()) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            FieldBounds bounds = decisive_bounds(packet, chords_of(packet, lane),
                                                 in_sweep_frame(packet, lane, local));
            if (any(bounds.upper < hn::Neg(load(packet.float_error, lane)))) return true;
            add_candidates(packet, lane, bounds.lower, candidates);
        }
    }
    return false;
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(longest_safe_step);
HWY_EXPORT(surely_removes);

double RayMarcher::extend_to_surface(const Sweep& sweep, const Ray& ray, double step,
                                     double limit) {
    const double exact = closed_form_exit_distance(sweep, ray);
    if (exact > step) return exact;
    if (step >= limit || sweep.type.kernel == Kernel::ball) return step;
    const Ray remaining{ray.at(step), ray.direction};
    const FieldSample sample = search_.at(sweep, remaining.origin, {skin - rounding_noise, skin});
    return sample.value < skin - rounding_noise
               ? step + search_.exit_distance(sweep, remaining, sample, limit - step)
               : step;
}

MarchEnd RayMarcher::march(const Bundle& bundle, const Ray& ray, Span span) {
    MILLFIELD_ASSERT(is_normalised(ray.direction));
    MarchEnd end{.distance = span.from};
    while (end.distance < span.to) {
        const Ray remaining{ray.at(end.distance), ray.direction};
        const double limit = span.to - end.distance;
        candidates_.clear();
        const SafeStep longest_step =
            HWY_DYNAMIC_DISPATCH(longest_safe_step)(bundle, remaining, limit, candidates_);
        const double step = longest_step.sweep != 0
                                ? extend_to_surface(bundle.table()[longest_step.sweep], remaining,
                                                    longest_step.distance, limit)
                                : exit_from_candidates(bundle.table(), remaining, limit, end);
        MILLFIELD_ASSERT(step >= 0);
        if (step == 0) {
            end.in_material = true;
            break;
        }
        end.distance = step == limit ? span.to : end.distance + std::max(step, rounding_noise);
    }
    return end;
}

double RayMarcher::exit_from_candidates(const SweepTable& table, const Ray& ray, double limit,
                                        MarchEnd& end) {
    if (candidates_.size() > 1) {
        std::iter_swap(candidates_.begin(),
                       std::ranges::min_element(candidates_, {}, &SweepCandidate::lower));
    }
    end.sweep = 0;
    // The surface belongs to the earliest sweep whose field is exactly at the skin here. A curved
    // sweep's field may be found too high, so failing that, it belongs to the earliest that is
    // within twice the skin.
    std::pair<bool, SweepId> best{true, std::numeric_limits<SweepId>::max()};
    for (const SweepCandidate& candidate : candidates_) {
        const Sweep sweep = table[candidate.id];
        const FieldSample sample =
            search_.at(sweep, ray.origin, {skin - rounding_noise, skin + tie_tolerance});
        if (sample.value < skin - rounding_noise)
            return search_.exit_distance(sweep, ray, sample, limit);
        const std::pair<bool, SweepId> rank{sample.value > skin + tie_tolerance, candidate.id};
        if (sample.value <= 2 * skin && rank < best) {
            best = rank;
            end.sweep = candidate.id;
            end.gradient = sample.gradient;
        }
    }
    return 0;
}

bool RayMarcher::removes(const Bundle& bundle, const Vec3& point) {
    candidates_.clear();
    return HWY_DYNAMIC_DISPATCH(surely_removes)(bundle, point, candidates_) ||
           std::ranges::any_of(candidates_, [&](const SweepCandidate& candidate) {
               return search_.at(bundle.table()[candidate.id], point, {skin - rounding_noise, skin})
                          .value < skin - rounding_noise;
           });
}

}  // namespace millfield
#endif
