#pragma once

#include "nc/control/tool_crib.hpp"
#include "nc/control/tool_position.hpp"

namespace millfield::gcode {

/// The tool in the spindle, its speed and feed, and its compensation.
class Tooling {
public:
    Tooling(const ReadContext& reading, const Modes& modes, Carriage& carriage)
        : reading_(reading), modes_(modes), carriage_(carriage), crib_(reading) {}

    /// The words S, T and F, and the feed mode.
    void update(Block& block);
    /// Returns whether the M code is one of the spindle or the tool changer.
    bool run_m(double code, Block& block);
    void compensate(Block& block);
    /// G10 L1, L12 or L13, with its L already taken.
    void set_radius(Block& block, int kind);
    /// Completes the carriage's setting for the moves of the block in hand.
    void prepare(bool feeds);
    /// For rigid tapping.
    void feed_by_pitch(double pitch);

    [[nodiscard]] ToolCrib& crib() { return crib_; }
    [[nodiscard]] int number() const {
        return loaded_.value_or(selected_.value_or(crib_.first_number()));
    }
    [[nodiscard]] double feed() const { return feed_; }
    [[nodiscard]] FeedNumber feed_number() const;
    [[nodiscard]] bool compensates() const { return side_ != 0; }
    [[nodiscard]] double speed_rpm() const { return speed_rpm_; }
    /// Throws ParseError if nothing says.
    [[nodiscard]] double radius_of(int number);

private:
    const ReadContext& reading_;
    const Modes& modes_;
    Carriage& carriage_;
    ToolCrib crib_;
    std::optional<int> selected_;
    std::optional<int> loaded_;
    double speed_rpm_ = 0;
    double spindle_sense_ = 0;
    Code feed_mode_ = 94_g;
    /// In millimetres for each minute or turn.
    double feed_ = 0;
    double moves_per_minute_ = 0;
    /// 1 on the left, -1 on the right, and 0 when off.
    int side_ = 0;
    /// The last D word, until the tool is changed.
    std::optional<int> register_;
    std::map<int, double> radii_;
    std::map<int, double> wear_;
};

}  // namespace millfield::gcode
