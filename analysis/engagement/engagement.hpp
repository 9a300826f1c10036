#pragma once

#include <memory>

#include "analysis/engagement/contact.hpp"
#include "core/model/operation.hpp"
#include "octree/workpiece.hpp"

namespace millfield {

/// Finds where the cutter meets the material that is still there. It remembers the sweeps that
/// mattered last, so keep one for each worker and ask it about stations in their order.
class ContactFinder {
public:
    /// `before` is the part after `done` moves of `operation`, and both must outlive this. It can
    /// be asked about any move from there on, and is quick for the next few thousand.
    ContactFinder(const Operation& operation, const Workpiece& before, std::size_t done);
    ~ContactFinder();
    ContactFinder(const ContactFinder&) = delete;
    ContactFinder& operator=(const ContactFinder&) = delete;

    /// For forces, areas and volumes: bands that are spaced along the outline to suit the cut, with
    /// flat faces among them. `u` is above 0, and the move has stations.
    [[nodiscard]] Contact contact(std::size_t move, double u);

    /// For zones: a band for each slice of height, divided at level edges. No flat faces. It stops
    /// with the slice that reaches the height `up_to`.
    [[nodiscard]] Contact slices(std::size_t move, double u, double slice,
                                 double up_to = coordinate_limit);

    /// For each of a move's `count` stations, whether its engagement is proved to be that of the
    /// station before it, and of every place between the two.
    [[nodiscard]] std::vector<bool> repeats(std::size_t move, std::size_t count);

private:
    class Search;
    std::unique_ptr<Search> search_;
};

}  // namespace millfield
