#include "benchmarks/brep/booleans.hpp"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <ShapeUpgrade_UnifySameDomain.hxx>
#include <stdexcept>

#include "benchmarks/brep/shapes.hpp"
#include "benchmarks/brep/tool_solids.hpp"

namespace millfield::brep {

std::string BooleanMethod::name() const {
    return std::to_string(batch) + " a Boolean" + (unify ? ", unified" : "") +
           (oriented_boxes ? ", OBB" : "") + (front_only ? ", fronts" : "");
}

TopoDS_Shape block_of(const Box& stock) {
    return BRepPrimAPI_MakeBox(point_of(stock.min()), point_of(stock.max())).Shape();
}

TopoDS_Shape subtract(const TopoDS_Shape& part, const Box& stock, const Toolpath& path,
                      MoveRange moves, const BooleanMethod& method) {
    TopTools_ListOfShape tools;
    for (std::size_t move = moves.first; move < moves.last; ++move) {
        if (const auto solid = tool_solid(path, move, stock, method.front_only))
            tools.Append(*solid);
    }
    if (tools.IsEmpty()) return part;
    TopTools_ListOfShape parts;
    parts.Append(part);
    BRepAlgoAPI_Cut cut;
    cut.SetArguments(parts);
    cut.SetTools(tools);
    cut.SetUseOBB(method.oriented_boxes);
    cut.SetRunParallel(method.parallel);
    // The history and the check for inverted solids would only cost time here.
    cut.SetToFillHistory(false);
    cut.SetCheckInverted(false);
    cut.Build();
    if (cut.HasErrors()) throw std::runtime_error("the Boolean reported an error");
    if (!method.unify) return cut.Shape();
    ShapeUpgrade_UnifySameDomain unifier(cut.Shape());
    unifier.Build();
    return unifier.Shape();
}

}  // namespace millfield::brep
