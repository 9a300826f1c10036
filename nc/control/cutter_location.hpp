#pragma once

#include "nc/control/compensator.hpp"
#include "nc/control/read_context.hpp"

namespace millfield::apt {

/// Where the tool is. Poses go in, and pass through compensation to the toolpath.
class ToolMotion {
public:
    explicit ToolMotion(const ReadContext& reading);
    ToolMotion(const ToolMotion&) = delete;
    ToolMotion& operator=(const ToolMotion&) = delete;
    ~ToolMotion() = default;

    /// Its line and setting go with each move.
    [[nodiscard]] PendingMove& step() { return step_; }
    [[nodiscard]] Pose here() const { return {step_.end, step_.axis}; }

    /// Throws ParseError if the axis would turn right over, since no one great circle does that.
    void go(const Pose& pose, bool rapid, const std::optional<Arc>& arc = std::nullopt);
    [[nodiscard]] bool knows_place() const { return known_; }
    /// The next move starts from an unknown place.
    void lose_place() { known_ = false; }
    void set_compensation(double offset) { compensator_.set_offset(step_.axis, offset); }
    void finish();

private:
    void write(const PendingMove& step);
    void write_corners(const Pose& from, const PendingMove& rapid);

    const ReadContext& reading_;
    Compensator compensator_;
    PendingMove step_;
    Pose written_{Vec3::Zero(), Vec3::UnitZ()};
    bool known_ = false;
};

}  // namespace millfield::apt
