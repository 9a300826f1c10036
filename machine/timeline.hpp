#pragma once

// Converts between the time since the start of an operation and a place on its toolpath.

#include <compare>
#include <cstddef>
#include <vector>

#include "core/model/operation.hpp"

namespace millfield {

/// A place on a toolpath: `moves` moves are complete, and so is the fraction `u` of the next.
struct Moment {
    /// A smaller fraction of a move cannot be seen, and would make an arc of no angle.
    static constexpr double min_u = 1e-6;

    std::size_t moves = 0;
    double u = 0;

    auto operator<=>(const Moment&) const = default;

    /// How many moves have at least begun. The last of them is the one that the tool is on.
    [[nodiscard]] std::size_t begun() const { return moves + (u > 0 ? 1 : 0); }
};

/// The moves that one tool makes between two tool changes: from `first` up to, and without, `last`.
struct ToolSpan {
    int tool = 0;
    std::size_t first = 0;
    std::size_t last = 0;
};

/// The time at which each move starts. Dwells are left out, and a feed move with no feed runs at
/// the rapid rate.
class Timeline {
public:
    explicit Timeline(const Operation& operation);

    [[nodiscard]] Moment end() const { return {starts_s_.size() - 1}; }
    [[nodiscard]] double duration_s() const { return starts_s_.back(); }
    [[nodiscard]] double seconds_at(Moment moment) const;
    /// A time outside the operation gives its start or its end.
    [[nodiscard]] Moment at(double seconds) const;

    [[nodiscard]] const std::vector<ToolSpan>& tool_spans() const { return tool_spans_; }
    /// The span that holds a move, which must exist.
    [[nodiscard]] const ToolSpan& tool_span_of(std::size_t move) const;
    /// The nearest tool change in that direction, or else the start or the end. A change counts as
    /// done once the new tool has made its first move, so that this is the tool in view.
    [[nodiscard]] Moment change_after(Moment moment) const;
    [[nodiscard]] Moment change_before(Moment moment) const;

private:
    /// The start of each move, and then the end of the last.
    std::vector<double> starts_s_;
    std::vector<ToolSpan> tool_spans_;
};

}  // namespace millfield
