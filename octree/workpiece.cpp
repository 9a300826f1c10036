#include "octree/workpiece.hpp"

#include <utility>

#include "octree/cut.hpp"

namespace millfield {
namespace {

/// A little larger than the stock, so that its upper faces lie inside a cell and not between two.
Cell cell_around(const Box& bounds) {
    return {bounds.min(), bounds.sizes().maxCoeff() * (1 + 1.0 / 1021)};
}

void add_up(const Branch& branch, TreeSize& size) {
    size.bytes += sizeof(Branch) + branch.words.capacity() * sizeof(LeafList::Word);
    for (unsigned child = 0; child < 8; ++child) {
        if (branch.branches[child]) add_up(*branch.branches[child], size);
        if (!branch.sweeps_of(child).empty()) ++size.leaves;
        size.listed_sweeps += branch.sweeps_of(child).ids().size();
    }
}

}  // namespace

Workpiece::Workpiece(const Stock& stock, std::shared_ptr<const SweepTable> table,
                     const Subdivision& subdivision)
    : stock_(stock),
      bounds_(bounds_of(stock)),
      root_cell_(cell_around(bounds_)),
      subdivision_(subdivision),
      table_(std::move(table)),
      root_(std::make_shared<Branch>()) {}

Workpiece Workpiece::cut(SweepRange batch, Progress& progress) const {
    Workpiece after = *this;
    after.root_ = cut_root(*this, batch, progress);
    return after;
}

TreeSize Workpiece::size() const {
    TreeSize size{.bytes = table_->bytes()};
    add_up(*root_, size);
    return size;
}

}  // namespace millfield
