#define MILLFIELD_SCALAR float
#include "sdf/ray_marcher.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/ray_marcher.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/exit-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

HWY_INLINE void add_candidates(const Packet& packet, std::size_t lane, Real lower,
                               std::vector<SweepCandidate>& candidates) {
    const Mask near = lower <= load(packet.float_error, lane) + all(skin);
    unsigned bits = (bits_of(near) << lane) & ((1U << packet.count) - 1);
    if (bits == 0) return;
    Row values;
    store(lower, values, lane);
    for (; bits != 0; bits &= bits - 1) {
        const int place = std::countr_zero(bits);
        candidates.push_back({values[place], packet.ids[place]});
    }
}

HWY_INLINE Point seen_by(const Packet& packet, std::size_t lane, const Point& vector) {
    return packet.tilted ? bases_of(packet, lane).into(vector) : vector;
}

/// Enough to tell inside from outside, and to rank the sweeps that are inside.
HWY_INLINE Bounds decisive_bounds(const Packet& packet, const Chord& chord, const Point& seen) {
    return bounds_of(packet, chord, seen, {.absolute = packet.float_error[0], .relative = 0.25});
}

/// How far rays that start `depth` inside surely stay so. Without a closed form, convexity puts
/// the field below the line between its values at the two ends.
HWY_INLINE Real safe_distance(const Packet& packet, const Chord& chord, const Rays& rays,
                              Real depth, Real limit) {
    if (has_closed_exit(packet.kernel, *packet.profile))
        return closed_exit(packet.kernel, *packet.profile, chord, rays);
    const Real at_end = decisive_bounds(packet, chord, rays.origin + limit * rays.direction).upper +
                        rays.float_error;
    return pick(at_end > all(0), limit * depth / (depth + at_end), limit);
}

/// Takes the longest of some steps, if it is the longest so far.
HWY_INLINE void offer(const Packet& packet, std::size_t lane, Real steps, SafeStep& longest_step) {
    const Mask longer = steps > all(longest_step.distance);
    if (!any(longer)) return;
    longest_step.distance = greatest(hn::IfThenElseZero(longer, steps));
    longest_step.sweep =
        packet.ids[lane + std::countr_zero(bits_of(steps == all(longest_step.distance)))];
}

HWY_INLINE void step_in_packet(const Packet& packet, const Point& origin, const Point& direction,
                               double limit, SafeStep& longest_step,
                               std::vector<SweepCandidate>& candidates) {
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Chord chord = chords_of(packet, lane);
        Point seen = seen_by(packet, lane, origin);
        Bounds bounds = decisive_bounds(packet, chord, seen);
        const Real float_error = load(packet.float_error, lane);
        const Real depth = hn::Neg(bounds.upper) - float_error;
        if (any(depth > float_error)) {
            Rays rays{seen, seen_by(packet, lane, direction), float_error};
            const Real steps = safe_distance(packet, chord, rays, depth, all(limit));
            offer(packet, lane, hn::IfThenElseZero(depth > float_error, steps), longest_step);
        }
        if (longest_step.sweep == 0) add_candidates(packet, lane, bounds.lower, candidates);
    }
}

/// Finishing fills leaves with upright balls, and they get short loops with no branch in them. A
/// step is the way out of the nearest pose alone, which is close enough to rank the sweeps.
class BallRun {
public:
    static constexpr std::size_t most_packets = 32;

    /// Takes the packets at the front that share a profile.
    HWY_INLINE BallRun(std::span<const Packet> packets, const Point& origin, const Point& direction)
        : profile_(*packets[0].profile),
          packets_(packets.first(std::min<std::size_t>(packets[0].similar_packets, most_packets))) {
        Point centred = centred_for(profile_, origin);
        const Real radius = all(profile_.radius);
        Real roomiest = all(0);
        for (std::size_t i = 0; i < size(); ++i) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                Chord chord = chords_of(packets[i], lane);
                const Real float_error = load(packets[i].float_error, lane);
                Point away = approach_of(chord, centred).away;
                const Real inner = hn::Max(radius - chord.chord_error - float_error, all(0));
                const Real room = inner * inner - dot(away, away);
                roomiest = hn::Max(roomiest, room - (float_error + float_error) * radius);
                store(room, rooms_[i], lane);
                store(dot(away, direction), leads_[i], lane);
            }
        }
        may_step_ = any(roomiest > all(0));
    }

    [[nodiscard]] std::size_t size() const { return packets_.size(); }

    HWY_INLINE void offer(const Point& origin, const Point& direction,
                          SafeStep& longest_step) const {
        if (!may_step_) return;
        const Real diameter = all(2 * profile_.radius);
        const Real below_top = all(profile_.top) - origin.z;
        const Real per_climb = all(1) / hn::Max(direction.z, all(1 / far));
        Real longest = all(0);
        Real chosen = all(0);
        Real first_place = all(0);
        for (std::size_t i = 0; i < size(); ++i, first_place = first_place + all(packet_width)) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                Chord chord = chords_of(packets_[i], lane);
                const Real float_error = load(packets_[i].float_error, lane);
                const Real room = load(rooms_[i], lane);
                const Real lead = load(leads_[i], lane);
                const Real headroom = below_top + chord.start.z + hn::Min(chord.travel.z, all(0)) -
                                      chord.chord_error - (float_error + float_error);
                const Real step =
                    hn::Min(hn::Sqrt(lead * lead + room) - lead, headroom * per_climb);
                const Mask longer = hn::And(room > float_error * diameter, step > longest);
                longest = pick(longer, step, longest);
                chosen = pick(longer, first_place + lane_numbers(lane), chosen);
            }
        }
        if (!any(longest > all(longest_step.distance))) return;
        longest_step.distance = greatest(longest);
        const auto place = static_cast<std::size_t>(
            greatest(hn::IfThenElseZero(longest == all(longest_step.distance), chosen)));
        longest_step.sweep = packets_[place / packet_width].ids[place % packet_width];
    }

    HWY_INLINE void add_near_candidates(std::vector<SweepCandidate>& candidates) const {
        const Real radius = all(profile_.radius);
        const Real per_diameter = all(0.5 / profile_.radius);
        for (std::size_t i = 0; i < size(); ++i) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                const Real chord_error = load(packets_[i].chord_error, lane);
                const Real float_error = load(packets_[i].float_error, lane);
                // Negative wherever the point may be in the sweep.
                const Real gap = all(-4) * (chord_error + float_error) * (radius + chord_error) -
                                 load(rooms_[i], lane);
                add_candidates(packets_[i], lane, gap * per_diameter, candidates);
            }
        }
    }

private:
    const Profile& profile_;
    std::span<const Packet> packets_;
    bool may_step_;
    /// The square of the sure radius, less that of the way from the core.
    std::array<Row, most_packets> rooms_;
    /// That way's part along the ray.
    std::array<Row, most_packets> leads_;
};

/// The longest step along the ray that bounds prove to be removed, up to `limit`, which is within
/// the bundle's box. If there is none, lists the sweeps that may still hold the ray's origin.
SafeStep longest_safe_step(const Bundle& bundle, const Ray& ray, double limit,
                           std::vector<SweepCandidate>& candidates) {
    Point origin = all(Vec3(ray.origin - bundle.origin()));
    Point direction = all(ray.direction);
    SafeStep longest_step;
    for (std::span<const Packet> rest = bundle.packets(); !rest.empty();) {
        std::size_t done = 1;
        if (rest[0].kernel == Kernel::ball && !rest[0].tilted) {
            const BallRun run(rest, origin, direction);
            run.offer(origin, direction, longest_step);
            if (longest_step.sweep == 0) run.add_near_candidates(candidates);
            done = run.size();
        } else {
            step_in_packet(rest[0], origin, direction, limit, longest_step, candidates);
        }
        if (longest_step.distance >= static_cast<float>(limit) && longest_step.sweep != 0)
            return {limit, longest_step.sweep};
        rest = rest.subspan(done);
    }
    return longest_step;
}

/// Whether bounds alone show a sweep that holds the point. If not, lists those that may.
bool surely_removes(const Bundle& bundle, const Vec3& point,
                    std::vector<SweepCandidate>& candidates) {
    Point local = all(Vec3(point - bundle.origin()));
    for (const Packet& packet : bundle.packets()) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Bounds bounds =
                decisive_bounds(packet, chords_of(packet, lane), seen_by(packet, lane, local));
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
    const Ray rest{ray.at(step), ray.direction};
    const FieldSample sample = search_.at(sweep, rest.origin, {skin - rounding_noise, skin});
    return sample.value < skin - rounding_noise
               ? step + search_.exit_distance(sweep, rest, sample, limit - step)
               : step;
}

MarchEnd RayMarcher::march(const Bundle& bundle, const Ray& ray, Span span) {
    MarchEnd end{.distance = span.from};
    while (end.distance < span.to) {
        const Ray rest{ray.at(end.distance), ray.direction};
        const double limit = span.to - end.distance;
        candidates_.clear();
        const SafeStep longest_step =
            HWY_DYNAMIC_DISPATCH(longest_safe_step)(bundle, rest, limit, candidates_);
        const double step = longest_step.sweep != 0
                                ? extend_to_surface(bundle.table()[longest_step.sweep], rest,
                                                    longest_step.distance, limit)
                                : exit_from_candidates(bundle.table(), rest, limit, end);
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
    // A curved sweep's field may be found too high by half the skin. So if no surface is exactly
    // here, one that is nearly here is to blame.
    std::pair<bool, SweepId> best{true, std::numeric_limits<SweepId>::max()};
    for (const SweepCandidate& candidate : candidates_) {
        const Sweep sweep = table[candidate.id];
        const FieldSample sample =
            search_.at(sweep, ray.origin, {skin - rounding_noise, skin + tie_tolerance});
        if (sample.value < skin - rounding_noise)
            return search_.exit_distance(sweep, ray, sample, limit);
        const std::pair<bool, SweepId> claim{sample.value > skin + tie_tolerance, candidate.id};
        if (sample.value <= 2 * skin && claim < best) {
            best = claim;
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
