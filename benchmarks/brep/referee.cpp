#include "benchmarks/brep/referee.hpp"

#include "tests/support/brute_force.hpp"

namespace millfield::brep {

Referee::Referee(const Stage& stage)
    : stock_(stage.stock),
      tool_radius_(stage.tool().diameter / 2),
      job_{stage.stock, stage.cut_path()} {}

bool Referee::is_material(const Vec3& point) const {
    if (!stock_.contains(point)) return false;
    // Later moves are the likelier to have made the surface.
    for (std::size_t move = job_.path.moves.size(); move-- > 0;) {
        const double from_end = (point - job_.path.moves[move].end).head<2>().norm();
        if (from_end > tool_radius_ + job_.path.length_of(move)) continue;
        if (test::clearance(job_, move, point) < 0) return false;
    }
    return true;
}

}  // namespace millfield::brep
