#pragma once

// Motion for a language that gives cutter locations, as APT does: the tool's tip and axis on the
// part, whatever machine is to get them there.

#include <optional>

#include "nc/control/compensator.hpp"
#include "nc/control/controller.hpp"

namespace millfield {

/// The tool's pose in the work frame. Its moves pass through compensation to the toolpath, and in
/// each the axis turns along the great circle.
class CutterLocation {
public:
    explicit CutterLocation(Controller& controller);
    CutterLocation(const CutterLocation&) = delete;
    CutterLocation& operator=(const CutterLocation&) = delete;
    ~CutterLocation() = default;

    [[nodiscard]] Controller& controller() const { return controller_; }
    /// The programmed pose, without compensation.
    [[nodiscard]] Pose here() const { return {move_.end, move_.axis}; }
    /// Whether the tool is known to be at `here`. If not, the next move cuts nothing.
    [[nodiscard]] bool is_known() const { return is_known_; }
    void forget() { is_known_ = false; }

    /// Keeps the tool `offset` to the left of the path, seen along its axis. An offset of 0 ends
    /// compensation.
    void set_compensation(double offset) { compensator_.set_offset(move_.axis, offset); }

    /// Throws ParseError if a feed move would reverse the axis, since no one great circle does
    /// that.
    void move_to(const Pose& pose, bool rapid, const std::optional<Arc>& arc = std::nullopt);
    /// Writes the moves that are still held back, and ends the program.
    void finish();

private:
    void write(const PendingMove& move);
    void write_dog_leg_corners(const Pose& from, const PendingMove& rapid);

    Controller& controller_;
    const ReadContext& context_;
    /// The controller's next move. Between moves, it holds the present pose.
    PendingMove& move_;
    Compensator compensator_;
    /// The end of the last move that was written, with compensation.
    Pose written_{Vec3::Zero(), Vec3::UnitZ()};
    bool is_known_ = false;
};

}  // namespace millfield
