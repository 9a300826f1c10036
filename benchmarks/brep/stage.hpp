#pragma once

#include "core/model/toolpath.hpp"

namespace millfield::brep {

/// A job, as far as one of its moves.
struct Stage {
    const Box& stock;
    const Toolpath& path;
    /// How many have been cut.
    std::size_t moves = 0;

    [[nodiscard]] Toolpath cut_path() const {
        Toolpath first = path;
        first.moves.resize(moves);
        return first;
    }
    /// The compared jobs have one.
    [[nodiscard]] const Tool& tool() const { return path.cutters.at(0); }
};

}  // namespace millfield::brep
