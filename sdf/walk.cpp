#include "sdf/walk.hpp"

#include <algorithm>
#include <bit>

#include "sdf/field.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "sdf/walk.cpp"
#include <hwy/foreach_target.h>

#include "sdf/simd/exit-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace millfield::HWY_NAMESPACE {

/// Enough to tell inside from outside, and to rank the sweeps that are inside.
constexpr Accuracy decisive{.absolute = noise, .relative = 0.25};

HWY_INLINE void note_suspects(const Packet& packet, std::size_t lane, Real lower,
                              std::vector<Suspect>& suspects) {
    unsigned bits = (bits_of(lower <= all(skin + tie)) << lane) & ((1U << packet.count) - 1);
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

/// The longest step along the ray that a closed form proves to be removed. If there is none,
/// returns 0 and lists the sweeps that may still hold the ray's origin. The ray is within the
/// bundle's box up to `limit`.
double leap(const Bundle& bundle, const Ray& ray, double limit, std::vector<Suspect>& suspects) {
    Point origin = all(Vec3(ray.origin - bundle.origin()));
    Real longest = all(0);
    bool found = false;
    for (const Packet& packet : bundle.packets()) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Chord chord = chords_of(packet, lane);
            Point seen = seen_by(packet, lane, origin);
            Bounds bounds = bounds_of(packet, chord, seen, decisive);
            const Mask inside = bounds.upper < all(skin - noise);
            if (any(inside)) {
                Real step = leave_in_closed_form(packet, chord,
                                                 {seen, seen_by(packet, lane, all(ray.direction))});
                if (packet.tilted) step = hn::Min(step, all(limit + 2 * noise));
                longest = hn::Max(longest, hn::IfThenElseZero(inside, step));
                found = found || any(longest > all(noise));
            }
            if (!found) note_suspects(packet, lane, bounds.lower, suspects);
        }
    }
    return found ? greatest(longest) : 0;
}

/// Whether bounds alone show a sweep that holds the point. If not, lists those that may.
bool surely_removes(const Bundle& bundle, const Vec3& point, std::vector<Suspect>& suspects) {
    Point local = all(Vec3(point - bundle.origin()));
    for (const Packet& packet : bundle.packets()) {
        for (std::size_t lane = 0; lane < packet_width; lane += lanes) {
            Bounds bounds =
                bounds_of(packet, chords_of(packet, lane), seen_by(packet, lane, local), decisive);
            if (any(bounds.upper < all(skin - noise))) return true;
            note_suspects(packet, lane, bounds.lower, suspects);
        }
    }
    return false;
}

}  // namespace millfield::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace millfield {

HWY_EXPORT(leap);
HWY_EXPORT(surely_removes);

WalkEnd Walker::walk(const Bundle& bundle, const Ray& ray, Span span) {
    WalkEnd end{.distance = span.from};
    while (end.distance < span.to) {
        const Ray rest{ray.at(end.distance), ray.direction};
        suspects_.clear();
        double step = HWY_DYNAMIC_DISPATCH(leap)(bundle, rest, span.to - end.distance, suspects_);
        if (step == 0) step = leave_a_suspect(bundle.table(), rest, span.to - end.distance, end);
        if (step == 0) {
            end.in_material = true;
            break;
        }
        end.distance += std::max(step, noise);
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
        const FieldSample sample = field_at(sweep, ray.origin, {skin - noise, skin + tie});
        if (sample.value < skin - noise) return way_out(sweep, ray, sample, limit);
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
               return field_at(bundle.table()[suspect.id], point, {skin - noise, skin}).value <
                      skin - noise;
           });
}

}  // namespace millfield
#endif
