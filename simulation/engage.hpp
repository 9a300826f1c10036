#pragma once

// Where the cutter meets the material throughout a job, as the records of docs/engagement.md.

#include <functional>
#include <string_view>
#include <vector>

#include "analysis/engagement/features.hpp"
#include "analysis/engagement/station_scheduler.hpp"
#include "analysis/engagement/station_summary.hpp"
#include "simulation/program_lines.hpp"
#include "simulation/studies.hpp"

namespace millfield {

struct EngagementRequest {
    double step = default_step;
    /// The height of a slice of the cutter, in mm.
    double slice = 0.1;
    /// Only these lines are reported. Earlier ones still cut.
    LineRange lines{};
    /// Which lists of EngagementRecords to fill. Only what those need is computed.
    bool zones = false;
    bool stations = false;
    bool moves = false;
    bool features = false;
};

/// The engaged zones at the fraction `u` of a move. There are none in air.
struct ZoneRecord {
    std::size_t move = 0;
    double u = 0;
    Zones zones;
};

/// The depths and areas at one station.
struct StationRecord {
    std::size_t move = 0;
    double u = 0;
    StationSummary summary;
    /// What has been removed since the station before.
    double removed_mm3 = 0;
    double removal_mm3_min = 0;
};

/// The greatest depths and areas of one move, and what it removes.
struct MoveRecord {
    std::size_t move = 0;
    /// Its kind of milling is that of the station that removes fastest.
    StationSummary greatest;
    double removed_mm3 = 0;
    double mean_removal_mm3_min = 0;
    double peak_removal_mm3_min = 0;
};

/// A stretch of a move along which the engagement stays the same.
struct FeatureRecord {
    std::size_t move = 0;
    EngagementFeature feature;
    /// The feature's kind, or "face" for a plunge with a flat end, which has no zones.
    std::string_view kind;
    double removed_mm3 = 0;
};

/// The results for a run of moves. Each list is in the order of the path.
struct EngagementRecords {
    std::vector<ZoneRecord> zones;
    std::vector<StationRecord> stations;
    std::vector<MoveRecord> moves;
    std::vector<FeatureRecord> features;
};

/// Computes a job's engagement one shard at a time (see studies.hpp). It is for one caller at a
/// time.
class EngagementStudy {
public:
    /// `job` must outlive it. Throws InputError.
    EngagementStudy(const PreparedJob& job, const EngagementRequest& request, Warnings& warnings);

    [[nodiscard]] std::size_t shard_count() const { return scheduler_.shard_count(); }
    /// Works on all threads, and returns the records of each run of moves, in order.
    [[nodiscard]] std::vector<EngagementRecords> compute(std::size_t shard, Progress& progress);

private:
    const PreparedJob& job_;
    EngagementRequest request_;
    StationScheduler scheduler_;
};

/// Computes all shards, and calls `visit` for each run of moves, in order and on the caller's
/// thread.
void engage(const PreparedJob& job, const EngagementRequest& request,
            const std::function<void(const EngagementRecords&)>& visit, Warnings& warnings,
            Progress& progress);

}  // namespace millfield
