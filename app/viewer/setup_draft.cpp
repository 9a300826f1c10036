#include "app/viewer/setup_draft.hpp"

#include <fmt/core.h>

#include "io/mesh/mesh_formats.hpp"
#include "io/mesh/solid_file.hpp"
#include "sdf/stock_field.hpp"

namespace millfield::viewer {

SetupDraft::SetupDraft(const Job& setup) : tools(setup.tools) {
    const Stock* stock = setup.stock ? std::get_if<Stock>(&*setup.stock) : nullptr;
    if (stock != nullptr) {
        kind = StockKind::box;
        box = bounds_of(*stock);
    } else if (setup.stock) {
        kind = StockKind::file;
        file = std::get<SolidFile>(*setup.stock).file;
        file_units = std::get<SolidFile>(*setup.stock).units;
    }
    cylinder = {{box.center().x(), box.center().y(), box.min().z()},
                box.sizes().head<2>().maxCoeff(),
                box.sizes().z()};
    if (const auto* given = std::get_if<Cylinder>(stock)) {
        kind = StockKind::cylinder;
        cylinder = *given;
    }
}

void SetupDraft::reshape(Tool& tool, ToolShape shape) {
    tool.shape = shape;
    tool.outline.clear();
    tool.corner_radius = shape == ToolShape::bull ? tool.diameter / 10 : 0;
    tool.tip_angle_deg = shape == ToolShape::cone ? 90 : 0;
    tool.taper_deg = shape == ToolShape::dovetail ? 30 : 0;
    tool.tip_diameter = tool.neck_diameter = 0;
    if (shape == ToolShape::tslot) tool.flute_length = tool.diameter / 4;
}

std::vector<std::string_view> SetupDraft::dimension_keys_of(ToolShape shape) {
    switch (shape) {
        case ToolShape::flat:
        case ToolShape::ball: return {"diameter", "taper_deg"};
        case ToolShape::bull: return {"diameter", "corner_radius", "taper_deg"};
        case ToolShape::cone: return {"diameter", "tip_angle_deg", "tip_diameter"};
        case ToolShape::dovetail:
            return {"diameter", "taper_deg", "corner_radius", "neck_diameter"};
        case ToolShape::tslot: return {"diameter", "corner_radius", "neck_diameter"};
        case ToolShape::lollipop: return {"diameter", "neck_diameter"};
        case ToolShape::profile: break;
    }
    return {};
}

void SetupDraft::add_tool() {
    Tool tool;
    tool.number = 1;
    tool.diameter = 6;
    while (std::ranges::count(tools, tool.number, &Tool::number) > 0) ++tool.number;
    tools.push_back(tool);
}

std::string SetupDraft::problem() const {
    const std::optional<ValidationError> stock_error = kind == StockKind::box ? validate(box)
                                                       : kind == StockKind::cylinder
                                                           ? validate(cylinder)
                                                           : std::nullopt;
    if (stock_error) return "Stock: " + stock_error->message;
    if (kind == StockKind::file && !solid_file_of(file))
        return "Stock: name an " + mesh_format_names() + " file, or a saved workpiece (.mfw)";
    for (const Tool& tool : tools) {
        if (tool.number < 0) return "A tool's number cannot be negative";
        if (std::ranges::count(tools, tool.number, &Tool::number) > 1)
            return fmt::format("T{} is listed twice; renumber or remove one", tool.number);
        if (const std::optional<ValidationError> tool_error = validate(tool))
            return fmt::format("T{}: {}", tool.number, tool_error->message);
    }
    return {};
}

Job SetupDraft::job() const {
    Job job;
    job.tools = tools;
    if (kind == StockKind::box) job.stock = Stock(box);
    if (kind == StockKind::cylinder) job.stock = Stock(cylinder);
    if (std::optional<SolidFile> solid = solid_file_of(file); solid && kind == StockKind::file) {
        if (solid->shape == "mesh") solid->units = file_units;
        job.stock = *solid;
    }
    return job;
}

}  // namespace millfield::viewer
