#pragma once

#include <TopoDS_Shape.hxx>
#include <string>

#include "core/model/toolpath.hpp"

namespace millfield::brep {

/// One way to have Open CASCADE cut a job.
struct Method {
    /// How many moves go to one Boolean.
    std::size_t batch = 1;
    /// Merges the faces and edges of one surface or curve after each Boolean.
    bool unify = true;
    bool oriented_boxes = false;
    /// As in tool_solid().
    bool front_only = false;
    bool parallel = false;

    [[nodiscard]] std::string name() const;
};

[[nodiscard]] TopoDS_Shape block_of(const Box& stock);

/// `part` less some moves, in one Boolean. Throws if Open CASCADE reports an error.
[[nodiscard]] TopoDS_Shape subtract(const TopoDS_Shape& part, const Box& stock,
                                    const Toolpath& path, MoveRange moves, const Method& method);

}  // namespace millfield::brep
