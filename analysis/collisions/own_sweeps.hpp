#pragma once

// The sweeps of the move that is being checked. Its flutes remove material ahead of its shank and
// holder, so these count as far as they have been made.

#include <vector>

#include "analysis/collisions/removal_finder.hpp"

namespace millfield {

/// Steps through the equal parts into which the sweep table divides one move, and gives the flutes'
/// sweeps before and during the current part.
class OwnSweeps {
public:
    OwnSweeps(const SweepTable& table, std::size_t move, std::size_t pieces)
        : table_(table),
          ids_(table.of_moves(move, move + 1)),
          pieces_(pieces),
          parts_(table.parts_of(move, pieces)) {}

    [[nodiscard]] bool is_done() const { return part_ == parts_; }
    void advance() { ++part_; }
    [[nodiscard]] Span fractions() const {
        const auto fraction = [&](std::size_t part) {
            return static_cast<double>(part) / static_cast<double>(parts_);
        };
        return {fraction(part_), fraction(part_ + 1)};
    }

    /// The current part's sweep of the flutes' first piece.
    [[nodiscard]] SweepRange first_piece() const {
        const SweepId id = first_of(0) + static_cast<SweepId>(part_);
        return {id, id + 1};
    }

    /// Appends the sweeps of the earlier parts that meet the box.
    void add_earlier(const Box& box, std::vector<SweepId>& recent) const {
        for (std::size_t piece = 0; piece < pieces_; ++piece) {
            for (SweepId id = first_of(piece); id < first_of(piece) + part_; ++id) {
                if (table_[id].bounds().intersects(box)) recent.push_back(id);
            }
        }
    }

    /// The sweeps of the current part, with `flutes` in place of the tool's own if that is not
    /// null.
    [[nodiscard]] std::vector<Sweep> current(const Profile* flutes) const {
        std::vector<Sweep> sweeps;
        for (std::size_t piece = 0; piece < pieces_; ++piece) {
            const Sweep own = table_[first_of(piece) + static_cast<SweepId>(part_)];
            sweeps.push_back(flutes != nullptr ? with_profile(own, *flutes) : own);
        }
        return sweeps;
    }

private:
    [[nodiscard]] SweepId first_of(std::size_t piece) const {
        return static_cast<SweepId>(ids_.first + piece * (parts_ + 1));
    }

    const SweepTable& table_;
    SweepRange ids_;
    std::size_t pieces_;
    std::size_t parts_;
    std::size_t part_ = 0;
};

}  // namespace millfield
