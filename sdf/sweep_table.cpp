#include "sdf/sweep_table.hpp"

#include <algorithm>

#include "sdf/tolerance.hpp"

namespace millfield {

Kernel kernel_for(const Profile& profile, bool level) {
    if (profile.is_ball()) return Kernel::ball;
    return level ? Kernel::level : Kernel::slanted;
}

Pose Sweep::swung_pose(double time) const {
    return table.columns().swings[form.swing].at((id - form.first_part + time) / form.parts);
}

Box Sweep::bounds() const {
    Box box = bounds_of(profile, {start, start_axis()});
    box.extend(bounds_of(profile, {end, end_axis()}));
    const double bend_rad = (end_axis() - start_axis()).squaredNorm() / 4 + form.wobble_rad;
    const double margin = form.stray + bend_rad * (profile.top + profile.radius) + 2 * skin;
    return {box.min().array() - margin, box.max().array() + margin};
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

std::optional<std::size_t> SweepTable::move_of(SweepId id) const {
    const auto after = std::ranges::upper_bound(columns_.first_of_move, id);
    if (after == columns_.first_of_move.begin()) return std::nullopt;
    return after - columns_.first_of_move.begin() - 1;
}

std::size_t SweepTable::bytes() const {
    const auto bytes_in = [](const auto& column) { return column.size() * sizeof(column[0]); };
    return bytes_in(columns_.knots) + bytes_in(columns_.bearings) + bytes_in(columns_.forms) +
           bytes_in(columns_.swings) + bytes_in(columns_.first_of_move);
}

}  // namespace millfield
