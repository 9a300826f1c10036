#include "sdf/sweep_table.hpp"

namespace millfield {

Kernel kernel_for(const Profile& profile, bool level) {
    if (profile.is_ball()) return Kernel::ball;
    return level ? Kernel::level : Kernel::slanted;
}

Pose Sweep::swung_pose(double time) const {
    return table.columns().swings[form.swing].at((id - form.first_part + time) / form.parts);
}

std::vector<SweepId> SweepTable::sweeps_in(SweepRange range) const {
    std::vector<SweepId> ids(range.last - range.first);
    std::size_t count = 0;
    for (SweepId id = range.first; id < range.last; ++id) {
        ids[count] = id;
        count += is_sweep(id) ? 1 : 0;
    }
    ids.resize(count);
    return ids;
}

std::size_t SweepTable::bytes() const {
    const auto bytes_in = [](const auto& column) { return column.size() * sizeof(column[0]); };
    return bytes_in(columns_.knots) + bytes_in(columns_.bearings) + bytes_in(columns_.forms) +
           bytes_in(columns_.swings) + bytes_in(columns_.first_of_move);
}

}  // namespace millfield
