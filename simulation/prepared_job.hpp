#pragma once

#include "core/model/job.hpp"
#include "core/model/operation.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// A job that is ready to be cut: its own operation, and what that starts from.
struct PreparedJob : Operation {
    /// The stock with the earlier operations cut. `sweeps().of_moves` counts the moves of `path`.
    Workpiece blank;
    /// What Form::program indexes. It starts with those of `path`.
    std::vector<std::string> programs;
    /// Those of stock that is a saved workpiece.
    std::vector<Operation> earlier;
};

/// Reads the programs and the stock. The job's own operation is the last. Throws InputError.
[[nodiscard]] History history_of(const Job& job, Warnings& warnings, Progress& progress);

/// Cuts only the earlier operations of the job's history. Throws InputError.
[[nodiscard]] PreparedJob work_of(History history, const Job& job, Progress& progress);

/// Both of those steps.
[[nodiscard]] PreparedJob prepare_job(const Job& job, Warnings& warnings, Progress& progress);

/// The part after the first `moves` moves.
[[nodiscard]] Workpiece mill(const PreparedJob& work, std::size_t moves, Progress& progress);
/// The finished part.
[[nodiscard]] Workpiece mill(const PreparedJob& work, Progress& progress);

/// The contents of a saved workpiece, after the first `moves` moves.
[[nodiscard]] std::string saved_workpiece_of(const PreparedJob& work, std::size_t moves);

/// A fixture: a box, a cylinder, a mesh, or a saved workpiece with all its cuts.
[[nodiscard]] Workpiece solid_of(const Solid& solid, Progress& progress);
[[nodiscard]] std::shared_ptr<const std::vector<Workpiece>> fixtures_of(const Job& job,
                                                                        Progress& progress);

}  // namespace millfield
