#pragma once

// The tables of `engage` and `forces`: the columns of each, and how records become its rows.

#include <string_view>

#include "io/csv/table.hpp"
#include "simulation/engage.hpp"
#include "simulation/forces.hpp"

namespace millfield {

template <class Records>
struct StationTable {
    /// The names, between commas.
    std::string_view columns;
    /// Adds the rows for the records of a run of moves.
    void (*write)(const Toolpath& path, const Records& records, Rows& rows);
};

extern const StationTable<EngagementRecords> zone_table;
extern const StationTable<EngagementRecords> station_table;
extern const StationTable<EngagementRecords> move_table;
extern const StationTable<EngagementRecords> feature_table;

extern const StationTable<ForceRecords> load_table;
extern const StationTable<ForceRecords> turn_table;

}  // namespace millfield
