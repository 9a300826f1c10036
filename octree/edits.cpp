#include "octree/edits.hpp"

#include <algorithm>

namespace millfield {
namespace {

struct EditFinder {
    const SweepTable& table;
    double finest;
    const std::function<void(const Box&)>& visit;

    /// A leaf with few sweeps may be as wide as the stock, so the sweeps' own bounds count too.
    void visit_unshared(std::span<const SweepId> some, std::span<const SweepId> others,
                        const Box& cell) const {
        for (const SweepId id : some) {
            if (std::ranges::find(others, id) != others.end()) continue;
            const Box both = table[id].bounds().intersection(cell);
            if (!both.isEmpty()) visit(both);
        }
    }

    void compare(const Branch& one, const Branch& other, const Cell& cell) const {
        for (unsigned i = 0; i < 8; ++i) {
            const Branch* mine = one.branches[i].get();
            const Branch* theirs = other.branches[i].get();
            const bool alike = one.is_empty(i) == other.is_empty(i);
            if (alike && mine == theirs && one.sweeps_of(i) == other.sweeps_of(i)) continue;
            const Cell child = cell.child(i);
            const Box box = child.box();
            if (child.side <= finest || !alike || (mine == nullptr) != (theirs == nullptr)) {
                visit(box);
            } else if (mine != nullptr) {
                compare(*mine, *theirs, child);
            } else {
                const std::array lists = {one.sweeps_of(i).ids(), other.sweeps_of(i).ids()};
                visit_unshared(lists[0], lists[1], box);
                visit_unshared(lists[1], lists[0], box);
            }
        }
    }
};

}  // namespace

void for_each_edit(const Workpiece& one, const Workpiece& other, double finest,
                   const std::function<void(const Box&)>& visit) {
    EditFinder{one.sweeps(), finest, visit}.compare(one.root(), other.root(), one.root_cell());
}

}  // namespace millfield
