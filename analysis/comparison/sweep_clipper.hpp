#pragma once

#include "analysis/comparison/candidate.hpp"
#include "sdf/cull.hpp"
#include "sdf/field.hpp"

namespace millfield {

/// Trims the candidates of one cell by its sweeps. Keep one for each worker.
class SweepTrimmer {
public:
    explicit SweepTrimmer(const SweepTable& table) : table_(table) {}

    /// Takes a cell's sweeps, and returns their places for the candidate that is all of it.
    [[nodiscard]] std::vector<std::uint32_t> enter(const Box& cell, std::span<const SweepId> ids);

    /// Whether no sweep removes the probe. If one does, removes points that it surely does too.
    bool keep_material(Candidate& candidate);

    /// Whether a sweep removes the probe. If none does, removes points that surely none does. It
    /// may hand some of the sweeps to another candidate, which it adds to `waiting`.
    bool keep_swept(Candidate& candidate, std::vector<Candidate>& waiting);

private:
    struct Listed {
        SweepId id;
        /// Nowhere in the cell is it above the sweep's field.
        HalfSpace lower;
    };

    void list(const Box& cell, std::span<const SweepId> ids);
    void carve(Candidate& candidate, const Sweep& sweep, const FieldSample& at_probe);

    const SweepTable& table_;
    FieldSearch search_{film / 10};
    Bundle bundle_;
    std::vector<LowerPlanes> planes_;
    /// The last one, which is often searched for excess and then for gouges.
    Box cell_;
    std::vector<Listed> listed_;
    std::vector<FieldSample> samples_;
};

}  // namespace millfield
