#pragma once

// The first moves of a job, which is what one solid along a run stands for.

#include "core/model/toolpath.hpp"

namespace millfield::brep {

struct JobPrefix {
    const Box& stock;
    const Toolpath& path;
    /// How many moves have been cut.
    std::size_t moves = 0;

    /// A toolpath of only those moves.
    [[nodiscard]] Toolpath cut_path() const {
        Toolpath first = path;
        first.moves.resize(moves);
        return first;
    }
    /// The job's only tool.
    [[nodiscard]] const Tool& tool() const { return path.cutters.at(0); }
};

}  // namespace millfield::brep
