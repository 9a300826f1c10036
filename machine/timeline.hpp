#pragma once

#include <compare>
#include <vector>

#include "core/model/operation.hpp"

namespace millfield {

/// A point of a job: so many moves are done, and the next has come the fraction `u` of its way.
struct Moment {
    /// Less of a move than this cannot be seen, and would make an arc of no angle.
    static constexpr double min_u = 1e-6;

    std::size_t moves = 0;
    double u = 0;

    auto operator<=>(const Moment&) const = default;

    /// How many moves have at least begun. The last of them is the one that the tool is on.
    [[nodiscard]] std::size_t begun() const { return moves + (u > 0 ? 1 : 0); }
};

/// The moves that one tool makes between two changes.
struct ToolSpan {
    int tool = 0;
    std::size_t first = 0;
    std::size_t last = 0;
};

/// When each move is made. Dwells are left out, and a feed move with no feed goes at the rapid
/// rate.
class Timeline {
public:
    explicit Timeline(const Operation& operation);

    [[nodiscard]] Moment end() const { return {starts_s_.size() - 1}; }
    [[nodiscard]] double duration_s() const { return starts_s_.back(); }
    [[nodiscard]] double seconds_at(Moment moment) const;
    [[nodiscard]] Moment at(double seconds) const;

    [[nodiscard]] const std::vector<ToolSpan>& tool_spans() const { return tool_spans_; }
    /// There must be a move with this number.
    [[nodiscard]] const ToolSpan& tool_span_of(std::size_t move) const;
    /// The nearest tool change in that direction, or else the start or the end. It is taken to be
    /// once the new tool has made its first move, so that this is the tool in view.
    [[nodiscard]] Moment change_after(Moment moment) const;
    [[nodiscard]] Moment change_before(Moment moment) const;

private:
    /// Of each move, and then the end.
    std::vector<double> starts_s_;
    std::vector<ToolSpan> tool_spans_;
};

}  // namespace millfield
