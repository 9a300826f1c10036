#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "sdf/sweep_table.hpp"

namespace millfield {

/// A view of one leaf's sweeps. Lists are most of a workpiece, and neighbours in a list are close
/// in time, so each id is held as its 16-bit difference from the one before.
class LeafList {
public:
    using Word = std::int16_t;

    LeafList() = default;
    explicit LeafList(std::span<const Word> words) : words_(words) {}

    /// Adds one list to the end of `words`.
    static void pack(std::span<const SweepId> ids, std::vector<Word>& words);

    [[nodiscard]] bool empty() const { return words_.empty(); }
    /// No other leaf that lists a sweep has the same.
    [[nodiscard]] const Word* address() const { return words_.data(); }
    /// Replaces the contents of `ids`, and so reuses its memory.
    void unpack(std::vector<SweepId>& ids) const;
    [[nodiscard]] std::vector<SweepId> ids() const {
        std::vector<SweepId> all;
        unpack(all);
        return all;
    }

    bool operator==(const LeafList& other) const {
        return std::ranges::equal(words_, other.words_);
    }

private:
    std::span<const Word> words_;
};

}  // namespace millfield
