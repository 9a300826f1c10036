#pragma once

#include <memory>

#include "core/model/stock.hpp"
#include "core/support/progress.hpp"
#include "octree/cell.hpp"
#include "octree/node.hpp"

namespace millfield {

/// When a leaf is divided. These trade memory and cutting time against the time of a query, and
/// never touch accuracy.
struct Subdivision {
    /// A leaf as wide as the radius of its last tool may list this many sweeps; one half as wide,
    /// twice as many. Few rays meet a small cell, so it pays less to divide it.
    double sweeps_at_tool_radius = 20;
    std::size_t fewest_sweeps = 8;
    std::size_t most_sweeps = 400;
};

struct TreeSize {
    std::size_t leaves = 0;  ///< those that list a sweep
    std::size_t listed_sweeps = 0;
    std::size_t bytes = 0;  ///< with the table of sweeps
};

/// Stock less the sweeps that have been cut: an octree whose leaves list exact distance fields.
/// It is a value. Copies are cheap, and any number of threads may read one or cut from it.
class Workpiece {
public:
    /// Uncut stock, which the sweeps of `table` can be cut from.
    Workpiece(const Stock& stock, std::shared_ptr<const SweepTable> table,
              const Subdivision& subdivision = {});

    /// One move or a million, in any order. The result shares all cells that the batch misses.
    [[nodiscard]] Workpiece cut(SweepRange batch, Progress& progress) const;

    [[nodiscard]] const Stock& stock() const { return stock_; }
    [[nodiscard]] const Box& bounds() const { return bounds_; }
    [[nodiscard]] const SweepTable& sweeps() const { return *table_; }
    [[nodiscard]] const Subdivision& subdivision() const { return subdivision_; }
    [[nodiscard]] const Branch& root() const { return *root_; }
    [[nodiscard]] const Cell& root_cell() const { return root_cell_; }
    [[nodiscard]] TreeSize size() const;

private:
    Stock stock_;
    Box bounds_;
    Cell root_cell_;
    Subdivision subdivision_;
    std::shared_ptr<const SweepTable> table_;
    std::shared_ptr<const Branch> root_;
};

}  // namespace millfield
