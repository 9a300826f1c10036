#include "analysis/engagement/wall_arcs.hpp"

#include <algorithm>
#include <numeric>

#include "core/support/assert.hpp"

namespace millfield {
namespace {

/// The end of equal arcs is located to within this, in mm. It is two of the usual slices.
constexpr double plateau_resolution = 0.2;

}  // namespace

void WallArcs::reset(std::vector<Span> stretches) {
    stretches_ = std::move(stretches);
    samples_.clear();
}

const Span* WallArcs::stretch_of(double height) const {
    const auto found = std::ranges::find_if(stretches_, [&](const Span& stretch) {
        return height >= stretch.from && height <= stretch.to;
    });
    return found != stretches_.end() ? &*found : nullptr;
}

std::size_t WallArcs::add_sample(double height) {
    auto place = std::ranges::lower_bound(samples_, height, {}, &Sample::height);
    if (place == samples_.end() || place->height != height)
        place = samples_.insert(place, {height, search_(height)});
    return place - samples_.begin();
}

std::size_t WallArcs::index_above(double height) {
    const Span* stretch = stretch_of(height);
    MILLFIELD_ASSERT(stretch != nullptr);
    add_sample(stretch->from);
    add_sample(stretch->to);
    return std::ranges::lower_bound(samples_, height, {}, &Sample::height) - samples_.begin();
}

bool WallArcs::ends_plateau(std::size_t index) const {
    return index > 0 &&
           std::ranges::equal(samples_[index - 1].arcs, samples_[index].arcs, is_same_arc);
}

bool WallArcs::is_constant(Span heights) {
    return heights.from < heights.to && covers(heights.from) &&
           stretch_of(heights.from) == stretch_of(heights.to) &&
           std::ranges::equal(at(heights.from), at(heights.to), is_same_arc);
}

Arcs WallArcs::at(double height) {
    const std::size_t above = index_above(height);
    const bool is_known = samples_[above].height == height || ends_plateau(above);
    return samples_[is_known ? above : add_sample(height)].arcs;
}

Arcs WallArcs::at_next_step(double height) {
    std::size_t above = index_above(height);
    while (samples_[above].height > height + plateau_resolution && !ends_plateau(above) &&
           ends_plateau(above - 1)) {
        above = add_sample(std::midpoint(height, samples_[above].height));
    }
    return at(height);
}

}  // namespace millfield
