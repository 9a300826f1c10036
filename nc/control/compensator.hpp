#pragma once

#include <functional>

#include "nc/control/contour_segment.hpp"
#include "nc/control/path_writer.hpp"

namespace millfield {

/// Cutter radius compensation. It holds each move back until the next shows how their corner is
/// taken: on an arc round an outside corner, and stopping short in an inside one. Throws InputError
/// where the tool does not fit, as a control would.
class Compensator {
public:
    using Sink = std::function<void(const PendingMove&)>;

    Compensator(const PathWriter& writer, Sink sink) : writer_(writer), sink_(std::move(sink)) {}

    /// The tool keeps `offset` to the left, seen from where `normal` points. 0 ends compensation.
    void set_offset(const Vec3& normal, double offset);
    void add(const PendingMove& step);
    /// The tool has not moved, but its place has new coordinates. Throws ParseError while
    /// compensating.
    void restate(const Vec3& position);
    /// Passes on what is held back.
    void flush();

private:
    struct Held {
        PendingMove step;
        Contour contour;
        /// Where the tool's centre starts it.
        Vec3 from;
        bool leads_in;
    };

    void turn_corner(const Held& held, const PendingMove& step, const Contour& next);
    void round_corner(const PendingMove& step, const Contour& next, double angle_rad);
    void release(const Held& held, const Vec3& end);
    [[nodiscard]] std::optional<Arc> arc_of(const Held& held, const Arc& arc,
                                            const Vec3& end) const;
    void pass_on(const PendingMove& step);
    [[noreturn]] void refuse_gouge(const PendingMove& step) const;

    const PathWriter& writer_;
    Sink sink_;
    Vec3 normal_ = Vec3::UnitZ();
    double offset_ = 0;
    Vec3 programmed_ = Vec3::Zero();
    /// Where the last step that was passed on ended.
    AxisPositions reached_{Vec3::Zero(), Vec3::Zero()};
    std::optional<Held> held_;
    /// Moves along the normal that came after it.
    std::vector<PendingMove> waiting_;
};

}  // namespace millfield
