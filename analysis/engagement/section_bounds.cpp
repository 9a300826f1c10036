#include "analysis/engagement/section_bounds.hpp"

#include "analysis/engagement/quick_trig.hpp"

namespace millfield {
namespace {

/// Rounding in floats changes a length by less than this fraction of the largest one involved.
constexpr float float_error = 1e-6F;
/// A step function is a clamped ramp of this slope, since only those are vectorised.
constexpr float steep = 1e12F;

}  // namespace

void SectionBounds::move_to(const Station& station) {
    station_ = &station;
    ids_.clear();
    groups_.clear();
}

void SectionBounds::add(const Sweep& sweep) {
    std::uint32_t& known = index_by_bits_[sweep.id % index_by_bits_.size()];
    if (known < ids_.size() && ids_[known] == sweep.id) return;
    known = static_cast<std::uint32_t>(ids_.size());
    const std::size_t lane = ids_.size() % width;
    ids_.push_back(sweep.id);
    if (lane == 0) groups_.emplace_back();
    Group& group = groups_.back();
    const auto set = [&](Lanes& lanes, double value) { lanes[lane] = static_cast<float>(value); };

    std::array<Vec3, 2> ends = {sweep.start - station_->pose.tip, sweep.end - station_->pose.tip};
    for (std::size_t i = 0; i < 2; ++i) {
        ends[i] = {station_->x.dot(ends[i]), station_->y.dot(ends[i]),
                   station_->pose.axis.dot(ends[i])};
        set(group.ends[i].x, ends[i].x());
        set(group.ends[i].y, ends[i].y());
        set(group.ends[i].distance, ends[i].head<2>().norm());
    }
    set(group.half_length2, (ends[1] - ends[0]).head<2>().squaredNorm() / 4);

    const Profile& piece = sweep.profile;
    const double off_plane = sweep.type.level ? 0 : sweep.type.chord_error;
    const auto [low, high] = std::minmax(ends[0].z(), ends[1].z());
    const double margin = off_plane + float_error * (1 + std::abs(low) + piece.radius);
    set(group.bottom, low + piece.bottom - margin);
    set(group.top, (high + piece.top) + margin + float_error * std::abs(high + piece.top));
    // A piece that narrows upwards is taken as its cylinder.
    const bool widens = piece.flank_sin >= 0;
    set(group.core_radius, (widens ? piece.core_radius : piece.radius) + sweep.type.chord_error);
    set(group.corner_height, low + piece.corner_height - margin);
    set(group.corner_radius2, (1 + float_error) * piece.corner_radius * piece.corner_radius);
    set(group.radius, piece.radius + sweep.type.chord_error);
    set(group.flank_start, widens ? -piece.corner_radius * piece.flank_sin : 0);
    set(group.flank_tan, widens ? piece.flank_sin / piece.flank_cos : 0);
}

void SectionBounds::find_reaching(const Band& band, Span arc, std::size_t first,
                                  std::vector<SweepId>& found) const {
    const SineCosine middle = sine_and_cosine((arc.from + arc.to) / 2);
    const SineCosine half = sine_and_cosine((arc.to - arc.from) / 2);
    const auto [middle_x, middle_y, half_sin, half_cos, radius, height] =
        std::array{float(middle.sin), float(middle.cos),  float(half.sin),
                   float(half.cos),   float(band.radius), float(band.height)};
    // The square of the least distance from the arc to each point, less what rounding may add.
    const auto squared_gap = [&](const Ends& ends) -> Lanes {
        const Lanes along = middle_x * ends.x + middle_y * ends.y;
        const Lanes at_end =
            half_cos * along + half_sin * (middle_x * ends.y - middle_y * ends.x).abs();
        const Lanes is_within = steep * (along - (half_cos - float_error) * ends.distance);
        const Lanes towards = (at_end + is_within.max(0.0F)).min(ends.distance);
        return (1 - 4 * float_error) * (radius * radius + ends.distance.square()) -
               2 * radius * towards;
    };
    for (std::size_t i = first / width; i < groups_.size(); ++i) {
        const Group& group = groups_[i];
        const Lanes beyond = (group.bottom - height).max(height - group.top);
        if (beyond.minCoeff() > 0) continue;
        const Lanes up = height - group.corner_height;
        const Lanes on_corner = up.min(group.flank_start);
        const Lanes reach =
            (group.core_radius + (group.corner_radius2 - on_corner.square()).max(0.0F).sqrt() +
             (up - on_corner) * group.flank_tan)
                .min(group.radius);
        const Lanes gap = (squared_gap(group.ends[0]).min(squared_gap(group.ends[1])) -
                           (1 + 4 * float_error) * (reach.square() + group.half_length2))
                              .max(beyond);
        if (gap.minCoeff() > 0) continue;
        for (std::size_t index = std::max(i * width, first);
             index < std::min((i + 1) * width, ids_.size()); ++index) {
            if (gap[index % width] <= 0) found.push_back(ids_[index]);
        }
    }
}

}  // namespace millfield
