#define MILLFIELD_SCALAR float
#include "sdf/walk.hpp"

#include <algorithm>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/walk.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/exit-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

HWY_INLINE void note_suspects(const Packet& packet, std::size_t lane, Real lower,
                              std::vector<Suspect>& suspects) {
    const Mask near = lower <= load(packet.blur, lane) + all(skin);
    unsigned bits = (bits_of(near) << lane) & ((1U << packet.count) - 1);
    if (bits == 0) return;
    Row values;
    store(lower, values, lane);
    for (; bits != 0; bits &= bits - 1) {
        const int place = std::countr_zero(bits);
        suspects.push_back({values[place], packet.ids[place]});
    }
}

HWY_INLINE Point seen_by(const Packet& packet, std::size_t lane, const Point& vector) {
    return packet.tilted ? triads_of(packet, lane).into(vector) : vector;
}

/// Enough to tell inside from outside, and to rank the sweeps that are inside.
HWY_INLINE Bounds decisive_bounds(const Packet& packet, const Chord& chord, const Point& seen) {
    return bounds_of(packet, chord, seen, {.absolute = packet.blur[0], .relative = 0.25});
}

/// How far rays that start `depth` inside surely stay so. Without a closed form, convexity puts
/// the field below the line between its values at the two ends.
HWY_INLINE Real sure_step(const Packet& packet, const Chord& chord, const Rays& rays, Real depth,
                          Real limit) {
    if (has_closed_exit(packet.kernel, *packet.profile))
        return closed_exit(packet.kernel, *packet.profile, chord, rays);
    const Real at_end =
        decisive_bounds(packet, chord, rays.origin + limit * rays.direction).upper + rays.blur;
    return pick(at_end > all(0), limit * depth / (depth + at_end), limit);
}

/// Takes the longest of some steps, if it is the longest so far.
HWY_INLINE void offer(const Packet& packet, std::size_t lane, Real steps, Leap& leap) {
    const Mask longer = steps > all(leap.distance);
    if (!any(longer)) return;
    leap.distance = greatest(hn::IfThenElseZero(longer, steps));
    leap.sweep = packet.ids[lane + std::countr_zero(bits_of(steps == all(leap.distance)))];
}

HWY_INLINE void leap_in_packet(const Packet& packet, const Point& origin, const Point& direction,
                               double limit, Leap& leap, std::vector<Suspect>& suspects) {
    for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
        Chord chord = chords_of(packet, lane);
        Point seen = seen_by(packet, lane, origin);
        Bounds bounds = decisive_bounds(packet, chord, seen);
        const Real blur = load(packet.blur, lane);
        const Real depth = hn::Neg(bounds.upper) - blur;
        if (any(depth > blur)) {
            Rays rays{seen, seen_by(packet, lane, direction), blur};
            const Real steps = sure_step(packet, chord, rays, depth, all(limit));
            offer(packet, lane, hn::IfThenElseZero(depth > blur, steps), leap);
        }
        if (leap.sweep == 0) note_suspects(packet, lane, bounds.lower, suspects);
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
          packets_(packets.first(std::min<std::size_t>(packets[0].alike, most_packets))) {
        Point centred = centred_for(profile_, origin);
        const Real radius = all(profile_.radius);
        Real roomiest = all(0);
        for (std::size_t i = 0; i < size(); ++i) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                Chord chord = chords_of(packets[i], lane);
                const Real blur = load(packets[i].blur, lane);
                Point away = approach_of(chord, centred).away;
                const Real inner = hn::Max(radius - chord.stray - blur, all(0));
                const Real room = inner * inner - dot(away, away);
                roomiest = hn::Max(roomiest, room - (blur + blur) * radius);
                store(room, rooms_[i], lane);
                store(dot(away, direction), leads_[i], lane);
            }
        }
        may_leap_ = any(roomiest > all(0));
    }

    [[nodiscard]] std::size_t size() const { return packets_.size(); }

    HWY_INLINE void offer(const Point& origin, const Point& direction, Leap& leap) const {
        if (!may_leap_) return;
        const Real diameter = all(2 * profile_.radius);
        const Real below_top = all(profile_.top) - origin.z;
        const Real per_climb = all(1) / hn::Max(direction.z, all(1 / far));
        Real longest = all(0);
        Real chosen = all(0);
        Real first_place = all(0);
        for (std::size_t i = 0; i < size(); ++i, first_place = first_place + all(packet_width)) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                Chord chord = chords_of(packets_[i], lane);
                const Real blur = load(packets_[i].blur, lane);
                const Real room = load(rooms_[i], lane);
                const Real lead = load(leads_[i], lane);
                const Real headroom = below_top + chord.start.z + hn::Min(chord.travel.z, all(0)) -
                                      chord.stray - (blur + blur);
                const Real step =
                    hn::Min(hn::Sqrt(lead * lead + room) - lead, headroom * per_climb);
                const Mask longer = hn::And(room > blur * diameter, step > longest);
                longest = pick(longer, step, longest);
                chosen = pick(longer, first_place + lane_numbers(lane), chosen);
            }
        }
        if (!any(longest > all(leap.distance))) return;
        leap.distance = greatest(longest);
        const auto place = static_cast<std::size_t>(
            greatest(hn::IfThenElseZero(longest == all(leap.distance), chosen)));
        leap.sweep = packets_[place / packet_width].ids[place % packet_width];
    }

    HWY_INLINE void note_near(std::vector<Suspect>& suspects) const {
        const Real radius = all(profile_.radius);
        const Real per_diameter = all(0.5 / profile_.radius);
        for (std::size_t i = 0; i < size(); ++i) {
            for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
                const Real stray = load(packets_[i].stray, lane);
                const Real blur = load(packets_[i].blur, lane);
                // Negative wherever the point may be in the sweep.
                const Real gap =
                    all(-4) * (stray + blur) * (radius + stray) - load(rooms_[i], lane);
                note_suspects(packets_[i], lane, gap * per_diameter, suspects);
            }
        }
    }

private:
    const Profile& profile_;
    std::span<const Packet> packets_;
    bool may_leap_;
    /// The square of the sure radius, less that of the way from the core.
    std::array<Row, most_packets> rooms_;
    /// That way's part along the ray.
    std::array<Row, most_packets> leads_;
};

/// The longest step along the ray that bounds prove to be removed, up to `limit`, which is within
/// the bundle's box. If there is none, lists the sweeps that may still hold the ray's origin.
Leap longest_leap(const Bundle& bundle, const Ray& ray, double limit,
                  std::vector<Suspect>& suspects) {
    Point origin = all(Vec3(ray.origin - bundle.origin()));
    Point direction = all(ray.direction);
    Leap leap;
    for (std::span<const Packet> rest = bundle.packets(); !rest.empty();) {
        std::size_t done = 1;
        if (rest[0].kernel == Kernel::ball && !rest[0].tilted) {
            const BallRun run(rest, origin, direction);
            run.offer(origin, direction, leap);
            if (leap.sweep == 0) run.note_near(suspects);
            done = run.size();
        } else {
            leap_in_packet(rest[0], origin, direction, limit, leap, suspects);
        }
        if (leap.distance >= static_cast<float>(limit) && leap.sweep != 0)
            return {limit, leap.sweep};
        rest = rest.subspan(done);
    }
    return leap;
}

/// Whether bounds alone show a sweep that holds the point. If not, lists those that may.
bool surely_removes(const Bundle& bundle, const Vec3& point, std::vector<Suspect>& suspects) {
    Point local = all(Vec3(point - bundle.origin()));
    for (const Packet& packet : bundle.packets()) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Bounds bounds =
                decisive_bounds(packet, chords_of(packet, lane), seen_by(packet, lane, local));
            if (any(bounds.upper < hn::Neg(load(packet.blur, lane)))) return true;
            note_suspects(packet, lane, bounds.lower, suspects);
        }
    }
    return false;
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(longest_leap);
HWY_EXPORT(surely_removes);

double Walker::follow_through(const Sweep& sweep, const Ray& ray, double step, double limit) {
    const double exact = way_out_in_closed_form(sweep, ray);
    if (exact > step) return exact;
    if (step >= limit || sweep.form.kernel == Kernel::ball) return step;
    const Ray rest{ray.at(step), ray.direction};
    const FieldSample sample = search_.at(sweep, rest.origin, {skin - noise, skin});
    return sample.value < skin - noise ? step + search_.way_out(sweep, rest, sample, limit - step)
                                       : step;
}

WalkEnd Walker::walk(const Bundle& bundle, const Ray& ray, Span span) {
    WalkEnd end{.distance = span.from};
    while (end.distance < span.to) {
        const Ray rest{ray.at(end.distance), ray.direction};
        const double limit = span.to - end.distance;
        suspects_.clear();
        const Leap leap = HWY_DYNAMIC_DISPATCH(longest_leap)(bundle, rest, limit, suspects_);
        const double step =
            leap.sweep != 0 ? follow_through(bundle.table()[leap.sweep], rest, leap.distance, limit)
                            : leave_a_suspect(bundle.table(), rest, limit, end);
        if (step == 0) {
            end.in_material = true;
            break;
        }
        end.distance = step == limit ? span.to : end.distance + std::max(step, noise);
    }
    return end;
}

double Walker::leave_a_suspect(const SweepTable& table, const Ray& ray, double limit,
                               WalkEnd& end) {
    if (suspects_.size() > 1) {
        std::iter_swap(suspects_.begin(), std::ranges::min_element(suspects_, {}, &Suspect::lower));
    }
    end.sweep = 0;
    // A curved sweep's field may be found too high by half the skin. So if no surface is exactly
    // here, one that is nearly here is to blame.
    std::pair<bool, SweepId> best{true, std::numeric_limits<SweepId>::max()};
    for (const Suspect& suspect : suspects_) {
        const Sweep sweep = table[suspect.id];
        const FieldSample sample = search_.at(sweep, ray.origin, {skin - noise, skin + tie});
        if (sample.value < skin - noise) return search_.way_out(sweep, ray, sample, limit);
        const std::pair<bool, SweepId> claim{sample.value > skin + tie, suspect.id};
        if (sample.value <= 2 * skin && claim < best) {
            best = claim;
            end.sweep = suspect.id;
            end.gradient = sample.gradient;
        }
    }
    return 0;
}

bool Walker::removes(const Bundle& bundle, const Vec3& point) {
    suspects_.clear();
    return HWY_DYNAMIC_DISPATCH(surely_removes)(bundle, point, suspects_) ||
           std::ranges::any_of(suspects_, [&](const Suspect& suspect) {
               return search_.at(bundle.table()[suspect.id], point, {skin - noise, skin}).value <
                      skin - noise;
           });
}

}  // namespace millfield
#endif
