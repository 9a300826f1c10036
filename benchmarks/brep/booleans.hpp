#pragma once

// Cuts moves from a solid with Open CASCADE's Boolean operations.

#include <TopoDS_Shape.hxx>
#include <string>

#include "core/model/toolpath.hpp"

namespace millfield::brep {

/// One way to have Open CASCADE cut a job.
struct BooleanMethod {
    /// How many moves go to one Boolean.
    std::size_t batch = 1;
    /// Whether to merge the faces and edges of one surface or curve after each Boolean.
    bool unify = true;
    /// Whether oriented bounding boxes prune the pairs of faces.
    bool oriented_boxes = false;
    /// Whether a ball's solid leaves out the half ball that the move before has cut.
    bool front_only = false;
    /// Whether to use Open CASCADE's parallel mode.
    bool parallel = false;

    [[nodiscard]] std::string name() const;
};

[[nodiscard]] TopoDS_Shape block_of(const Box& stock);

/// Subtracts some moves from `part` in one Boolean. Throws if Open CASCADE reports an error.
[[nodiscard]] TopoDS_Shape subtract(const TopoDS_Shape& part, const Box& stock,
                                    const Toolpath& path, MoveRange moves,
                                    const BooleanMethod& method);

}  // namespace millfield::brep
