#pragma once

#include "analysis/comparison/hunter.hpp"

namespace millfield {

/// The part of a fault that is in one cell. Its covert's box holds all of that part.
struct Blemish {
    Covert covert{};
    Sighting sighting{};

    [[nodiscard]] bool is_gouge() const { return covert.quarry != Quarry::material; }
};

/// A cell that holds both fault and sound space is no wider than this.
[[nodiscard]] double grain_of(const Workpiece& part, const Mesh& design);

/// Every cell that holds a fault, in an order that does not depend on the threads. They refer to
/// the part's lists of sweeps.
[[nodiscard]] std::vector<Blemish> find_blemishes(const Workpiece& part, const Mesh& design,
                                                  double tolerance, Progress& progress);

}  // namespace millfield
