#pragma once

// The packed form in which a leaf stores its list of sweeps.

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// A view of one leaf's sweeps. Lists take most of a workpiece's memory, and neighbours in a list
/// are close in time, so each id is stored as its 16-bit difference from the one before. The ids
/// need not be sorted.
class LeafList {
public:
    using Word = std::int16_t;

    LeafList() = default;
    explicit LeafList(std::span<const Word> words) : words_(words) {}

    /// Appends the packed form of one list to `words`.
    static void pack(std::span<const SweepId> ids, std::vector<Word>& words);

    [[nodiscard]] bool empty() const { return words_.empty(); }
    /// Where the list is stored. Among the leaves that list a sweep, this identifies the leaf.
    [[nodiscard]] const Word* address() const { return words_.data(); }
    /// The first id. The list must not be empty.
    [[nodiscard]] SweepId front() const;
    /// Replaces the contents of `ids` with the list, and so reuses its memory.
    void unpack(std::vector<SweepId>& ids) const;
    [[nodiscard]] std::vector<SweepId> ids() const {
        std::vector<SweepId> all;
        unpack(all);
        return all;
    }

    /// Compares the ids, and not the addresses.
    bool operator==(const LeafList& other) const {
        return std::ranges::equal(words_, other.words_);
    }

private:
    std::span<const Word> words_;
};

}  // namespace millfield
