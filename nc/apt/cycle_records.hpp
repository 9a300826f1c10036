#pragma once

#include "nc/apt/record.hpp"
#include "nc/control/cutter_location.hpp"
#include "nc/control/drilling.hpp"

namespace millfield::apt {

/// A CYCLE record, which makes a hole at each point until it is switched off. Heights are along
/// the tool's axis from that point.
struct Cycle {
    double depth = 0;
    double clearance = 0;
    std::optional<double> retract;
    Pecking pecking;
    bool feeds_out = false;
    double dwell_s = 0;

    /// Throws ParseError if the record gives no depth.
    [[nodiscard]] static Cycle of(const Record& record, double mm_per_unit);

    void make_hole(const Pose& top, ToolMotion& motion) const;
};

/// The feed that a FEDRAT or CYCLE record gives.
struct Feed {
    double mm = 0;
    bool per_turn = false;
};

[[nodiscard]] std::optional<Feed> feed_named_in(const Record& record, double mm_per_unit);

}  // namespace millfield::apt
