#pragma once

// Clipping candidates to the material that the sweeps leave, or to the air that they make.

#include "analysis/comparison/candidate_volume.hpp"
#include "sdf/cull.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// Clips the candidates of one cell by its sweeps. Keep one for each worker.
class SweepClipper {
public:
    explicit SweepClipper(const SweepTable& table) : table_(table) {}

    /// Takes a cell's sweeps, and returns the indices of all of them, for the candidate that is the
    /// whole cell.
    [[nodiscard]] std::vector<std::uint32_t> enter(const Box& cell, std::span<const SweepId> ids);

    /// Whether no sweep removes the centre. If one does, clips away points that it surely removes
    /// too.
    bool keep_material(CandidateVolume& candidate);

    /// Whether a sweep removes the centre. If none does, clips away points that surely none
    /// removes. It may leave some of the sweeps to a copy of the candidate, which it adds to
    /// `waiting`.
    bool keep_swept(CandidateVolume& candidate, std::vector<CandidateVolume>& waiting);

private:
    struct ListedSweep {
        SweepId id;
        /// A linear function that is nowhere in the cell above the sweep's field.
        HalfSpace lower;
    };

    void list(const Box& cell, std::span<const SweepId> ids);
    void subtract(CandidateVolume& candidate, const Sweep& sweep, const FieldSample& at_centre);

    const SweepTable& table_;
    FieldSearch search_{boundary_margin / 10};
    Bundle bundle_;
    std::vector<LowerPlanes> planes_;
    /// The last cell. Its list is kept, since a cell is often searched for excess and then for
    /// gouges.
    Box cell_;
    std::vector<ListedSweep> listed_;
    std::vector<FieldSample> samples_;
};

}  // namespace millfield
