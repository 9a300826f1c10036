#pragma once

// Spares most of the searches for arcs on a cutter's cylindrical wall.
//
// Unless something overhangs, there is no more material at one height than below it. So if the
// arcs at two heights of the wall are the same, they are the same at all heights between.

#include <functional>
#include <vector>

#include "analysis/engagement/contact.hpp"

namespace millfield {

/// The arcs of one station's wall by their height. It remembers those that it has searched for.
class WallArcs {
public:
    /// `search` finds the arcs at a height.
    explicit WallArcs(std::function<Arcs(double)> search) : search_(std::move(search)) {}

    /// Starts on another station. Within each of `stretches` the cutter is a cylinder whose axis is
    /// fixed, and nothing overhangs.
    void reset(std::vector<Span> stretches);

    /// Whether a range of heights lies in one stretch, and has the same arcs throughout.
    [[nodiscard]] bool is_constant(Span heights);

    /// Whether a height lies in a stretch. The calls below need that.
    [[nodiscard]] bool covers(double height) const { return stretch_of(height) != nullptr; }
    [[nodiscard]] Arcs at(double height);
    /// The same for a caller that goes up in small steps. Once two steps agree, it looks ahead for
    /// the height at which that ends.
    [[nodiscard]] Arcs at_next_step(double height);

private:
    struct Sample {
        double height;
        Arcs arcs;
    };

    [[nodiscard]] const Span* stretch_of(double height) const;
    /// The index of the first sample at or above a height, after sampling the ends of its stretch.
    std::size_t index_above(double height);
    std::size_t add_sample(double height);
    /// Whether the sample with this index, and the one before, have the same arcs.
    [[nodiscard]] bool ends_plateau(std::size_t index) const;

    std::function<Arcs(double)> search_;
    std::vector<Span> stretches_;
    /// In the order of their heights.
    std::vector<Sample> samples_;
};

}  // namespace millfield
