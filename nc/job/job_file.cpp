#include "nc/job_file.hpp"

#include <fmt/core.h>

#include "nc/job_table.hpp"
#include "nc/specs.hpp"
#include "nc/text.hpp"

namespace millfield {
namespace {

/// Far more than any job needs, and little enough that the parser is always quick.
constexpr std::size_t most_job_bytes = 1'000'000;

/// A job that was written on Windows may have backslashes.
std::filesystem::path path_beside(const Location& job, std::string name) {
    std::ranges::replace(name, '\\', '/');
    return std::filesystem::path(job.file).parent_path() / name;
}

Stock checked(const JobTable& table, const Stock& stock) {
    if (const std::optional<KeyFault> fault = fault_in(stock))
        table.refuse(fault->key, fault->message);
    return stock;
}

Solid solid_in(const JobTable& table) {
    const std::vector<std::string_view> shapes = {"box", "cylinder", "mesh", "workpiece"};
    const std::string_view shape = shapes[table.has("shape") ? table.choice("shape", shapes) : 0];
    if (shape == "box") {
        table.allow_only({"shape", "min", "max"});
        return checked(table, Box(table.point("min"), table.point("max")));
    }
    if (shape == "cylinder") {
        table.allow_only({"shape", "base", "diameter", "length", "axis"});
        const std::size_t axis = table.has("axis") ? table.choice("axis", {"x", "y", "z"}) : 2;
        return checked(table, Cylinder{table.point("base"), table.number("diameter"),
                                       table.number("length"), static_cast<int>(axis)});
    }
    table.allow_only({"shape", "file"});
    const Location where = table.location("file");
    return SolidFile{std::string(shape), path_beside(where, table.text("file")), where};
}

Tool tool_in(const JobTable& table) {
    std::vector<std::string_view> keys = tool_number_keys();
    keys.insert(keys.begin(), {"number", "shape", "holder"});
    table.allow_only(keys);
    Tool tool;
    tool.number = table.whole("number");
    tool.shape = static_cast<ToolShape>(table.choice("shape", tool_shape_names()));
    for (const std::string_view key : tool_number_keys()) {
        if (table.has(key) || key == "diameter") set_tool_key(tool, key, table.number(key));
    }
    for (const JobTable& step : table.tables("holder")) {
        step.allow_only({"diameter", "length"});
        tool.holder.push_back({step.number("diameter"), step.number("length")});
    }
    if (const std::optional<KeyFault> fault = fault_in(tool))
        table.refuse(fault->key, fault->message);
    return tool;
}

std::vector<Tool> tools_in(const JobTable& root) {
    std::vector<Tool> tools;
    for (const JobTable& table : root.tables("tool")) {
        const Tool tool = tool_in(table);
        if (std::ranges::count(tools, tool.number, &Tool::number) > 0) {
            table.refuse("number", fmt::format("tool {} is defined twice; renumber or remove one",
                                               tool.number));
        }
        tools.push_back(tool);
    }
    return tools;
}

Material material_in(const JobTable& table) {
    const std::vector<std::string_view> keys = {"name", "ktc", "krc", "kac", "kte", "kre", "kae"};
    table.allow_only(keys);
    Material material;
    for (const std::string_view key : keys) {
        if (!table.has(key)) continue;
        if (key == "name") {
            material.name = table.text(key);
        } else {
            material.coefficients.emplace(key, table.number(key));
        }
    }
    return material;
}

std::string axes_in(const JobTable& table, std::string_view key) {
    std::string axes;
    for (const std::string& given : table.texts(key)) {
        const std::string axis = upper(given);
        if ((axis != "A" && axis != "B" && axis != "C") || axes.find(axis) != std::string::npos) {
            table.refuse(key, fmt::format(R"({} must list "A", "B" or "C", each once)", key));
        }
        axes += axis;
    }
    return axes;
}

Machine machine_in(const JobTable& table) {
    table.allow_only({"table", "head", "reverse", "rapid_mm_min"});
    Machine machine{axes_in(table, "table"), axes_in(table, "head"), axes_in(table, "reverse")};
    if (machine.table.find_first_of(machine.head) != std::string::npos) {
        table.refuse("head", "an axis is in both table and head; remove it from one");
    }
    if (table.has("rapid_mm_min")) machine.rapid_mm_min = table.number("rapid_mm_min");
    if (machine.rapid_mm_min < 1) table.refuse("rapid_mm_min", "rapid_mm_min must be 1 or more");
    return machine;
}

Job job_in(const JobTable& root) {
    root.allow_only({"program", "units", "stock", "tool", "fixture", "material", "machine"});
    Job job;
    for (const std::string& name : root.texts("program")) {
        job.programs.push_back(path_beside(root.location("program"), name));
    }
    if (job.programs.empty()) {
        root.refuse("program", R"(the job has no program; start it with program = "part.nc")");
    }
    if (root.has("units")) job.units = static_cast<Units>(root.choice("units", {"mm", "inch"}));
    if (const auto table = root.table("stock")) job.stock = solid_in(*table);
    job.tools = tools_in(root);
    for (const JobTable& table : root.tables("fixture")) job.fixtures.push_back(solid_in(table));
    if (const auto table = root.table("material")) job.material = material_in(*table);
    if (const auto table = root.table("machine")) job.machine = machine_in(*table);
    return job;
}

}  // namespace

Job read_job_file(const TextFile& file) {
    if (file.text().size() > most_job_bytes) {
        throw InputError({file.name()}, fmt::format("a job file may have at most {} bytes; is this "
                                                    "an NC program?",
                                                    most_job_bytes));
    }
    try {
        const toml::table root = toml::parse(file.utf8());
        return job_in({root, file.name(), "a job"});
    } catch (const toml::parse_error& error) {
        throw InputError({file.name(), error.source().begin.line},
                         fmt::format("this is not valid TOML: {}", error.description()));
    }
}

}  // namespace millfield
