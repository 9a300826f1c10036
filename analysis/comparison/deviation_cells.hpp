#pragma once

#include "analysis/comparison/deviation_search.hpp"

namespace millfield {

/// The part of a fault that is in one cell. Its site's box holds all of that part.
struct FaultCell {
    SearchBox site{};
    Witness witness{};
    /// Those of the leaf that it lies in. The site has none of its own.
    LeafList sweeps{};

    [[nodiscard]] bool is_gouge() const { return site.sought != Sought::material; }
};

/// A cell that holds both fault and sound space is no wider than this.
[[nodiscard]] double grain_of(const Workpiece& part, const Mesh& design);

/// Every cell that holds a fault, in an order that does not depend on the threads. They refer to
/// the part's lists of sweeps.
[[nodiscard]] std::vector<FaultCell> find_fault_cells(const Workpiece& part, const Mesh& design,
                                                      double tolerance, Progress& progress);

}  // namespace millfield
