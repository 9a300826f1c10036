#pragma once

// Cutting forces, torque and power throughout a job, as the records of docs/forces.md.

#include <functional>
#include <vector>

#include "analysis/engagement/station_scheduler.hpp"
#include "analysis/forces/forces.hpp"
#include "simulation/program_lines.hpp"
#include "simulation/studies.hpp"

namespace millfield {

struct ForceRequest {
    double step = default_step;
    /// Whether to give the load at each station of `lines`. Earlier lines still cut.
    bool stations = true;
    LineRange lines{};
    /// Where to give the force throughout one turn of the spindle, in every move of each line.
    std::vector<LinePoint> turns{};
};

/// The load at the fraction `u` of a move, over one turn of the spindle.
struct LoadRecord {
    std::size_t move = 0;
    double u = 0;
    CuttingLoad load;
    double feed_per_tooth = 0;
};

/// The force at even steps of one turn of the spindle, at the fraction `u` of a move.
struct TurnRecord {
    std::size_t move = 0;
    double u = 0;
    /// It is 0 if the spindle is stopped.
    double turn_s = 0;
    std::vector<InstantLoad> loads;
};

/// The results for a run of moves. Each list is in the order of the path.
struct ForceRecords {
    std::vector<LoadRecord> stations;
    std::vector<TurnRecord> turns;
    /// The moves that cut in a way that the model does not cover. See `warn_of_doubtful_move`.
    std::vector<std::size_t> doubtful_moves;
};

/// Computes a job's forces one shard at a time (see studies.hpp). It is for one caller at a time.
class ForceStudy {
public:
    /// `job` must outlive it. Throws InputError, also if the job's material is missing.
    ForceStudy(const PreparedJob& job, ForceRequest request, Warnings& warnings);

    [[nodiscard]] const ForceCoefficients& coefficients() const { return coefficients_; }
    [[nodiscard]] std::size_t shard_count() const { return scheduler_.shard_count(); }
    /// Works on all threads, and returns the records of each run of moves, in order.
    [[nodiscard]] std::vector<ForceRecords> compute(std::size_t shard, Progress& progress);

private:
    [[nodiscard]] bool is_requested(MoveRange moves) const;
    /// Each of these two returns whether the tool meets material.
    bool add_stations(ContactFinder& finder, std::size_t move, ForceRecords& records) const;
    bool add_turns(ContactFinder& finder, std::size_t move, ForceRecords& records) const;

    const PreparedJob& job_;
    ForceRequest request_;
    ForceCoefficients coefficients_;
    StationScheduler scheduler_;
};

/// Says why the forces of one of ForceRecords::doubtful_moves cannot be believed.
void warn_of_doubtful_move(const PreparedJob& job, std::size_t move, Warnings& warnings);

/// Computes all shards, and calls `visit` for each run of moves, in order and on the caller's
/// thread. It warns of the doubtful moves itself.
void compute_forces(const PreparedJob& job, const ForceRequest& request,
                    const std::function<void(const ForceRecords&)>& visit, Warnings& warnings,
                    Progress& progress);

}  // namespace millfield
