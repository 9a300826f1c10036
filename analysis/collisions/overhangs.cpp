#include "analysis/collisions/overhangs.hpp"

#include <algorithm>

namespace millfield {

bool may_have_overhang(const Workpiece& blank) {
    const SweepTable& table = blank.sweeps();
    const SweepId end = table.all().last;
    if (end == 0) return true;
    const Vec3 axis = table.axis_at(end - 1);
    int along = 0;
    const auto* bar = std::get_if<Cylinder>(&blank.stock());
    const bool is_prism =
        axis.cwiseAbs().maxCoeff(&along) == 1 &&
        (bar != nullptr ? bar->axis == along : std::holds_alternative<Box>(blank.stock()));
    const auto narrows = [](const Profile& piece) { return piece.flank_sin < 0; };
    if (!is_prism || std::ranges::any_of(table.columns().profiles, narrows)) return true;
    const double stock_top =
        std::max(axis.dot(blank.bounds().min()), axis.dot(blank.bounds().max()));
    for (SweepId id = 1; id < end; ++id) {
        if (!table.is_sweep(id)) continue;
        const Sweep sweep = table[id];
        const double lowest =
            std::min(axis.dot(sweep.start), axis.dot(sweep.end)) - sweep.type.chord_error;
        if (sweep.type.axis_motion > AxisMotion::inclined || sweep.end_axis() != axis ||
            lowest + sweep.profile.top < stock_top)
            return true;
    }
    return false;
}

}  // namespace millfield
