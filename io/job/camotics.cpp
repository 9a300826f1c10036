#include "io/job/camotics.hpp"

#include <nlohmann/json.hpp>
#include <pugixml.hpp>

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"
#include "io/job/job_reader.hpp"
#include "io/text/text_file.hpp"
#include "nc/control/tool_crib.hpp"

namespace millfield {
namespace {

using Json = nlohmann::json;

/// A tool as either kind of project describes it.
struct CamoticsTool {
    double number;
    std::string shape;
    double diameter;
    double length;
    double snub_diameter;
    bool inch;
};

/// The outline of an ellipsoid. An outline has no ellipses, so lines follow it to within a
/// thousandth of its size.
std::vector<OutlinePoint> spheroid(const CamoticsTool& entry) {
    constexpr int steps = 64;
    std::vector<OutlinePoint> outline;
    for (int i = 1; i <= steps; ++i) {
        const ExactAngle turn(180.0 * i / steps);
        outline.push_back({entry.diameter / 2 * turn.sin, entry.length / 2 * (1 - turn.cos)});
    }
    return outline;
}

/// A cone is as long as the tool. The length of any other is left open, since CAMotics' default of
/// 10 mm is seldom meant.
Tool tool_of(const CamoticsTool& entry) {
    if (!is_tool_number(entry.number)) throw ParseError("a tool has no usable number; mend it");
    const std::string shape = upper(entry.shape);
    Tool tool;
    tool.number = static_cast<int>(entry.number);
    tool.diameter = entry.diameter;
    if (shape == "BALLNOSE") {
        tool.shape = ToolShape::ball;
    } else if (shape == "CONICAL" || shape == "SNUBNOSE") {
        tool.shape = ToolShape::cone;
        tool.tip_diameter = shape == "SNUBNOSE" ? entry.snub_diameter : 0;
        tool.tip_angle_deg =
            2 * in_degrees(std::atan2((tool.diameter - tool.tip_diameter) / 2, entry.length));
    } else if (shape == "SPHEROID") {
        tool.shape = ToolShape::profile;
        set_outline(tool, spheroid(entry));
    } else if (shape != "CYLINDRICAL") {
        throw ParseError("tool {} has the unknown shape {}; choose another", tool.number,
                         quote(entry.shape));
    }
    tool = scaled(tool, entry.inch ? mm_per_inch : 1);
    if (const std::optional<ValidationError> error = validate(tool))
        throw ParseError("in tool {}, {}", tool.number, error->message);
    return tool;
}

/// Sets the stock unless the box is impossible, as is the empty one that a project with an
/// automatic workpiece may keep.
void set_stock(Job& job, const Vec3& low, const Vec3& high) {
    if (!validate(Stock(Box(low, high)))) job.stock = Stock(Box(low, high));
}

Vec3 point_of(const Json& list) {
    return {list.at(0).get<double>(), list.at(1).get<double>(), list.at(2).get<double>()};
}

Job job_of_json(const SourceText& file) {
    // No project nests nearly so deeply, and copying a deep value would overflow the stack.
    constexpr int max_depth = 20;
    const auto limit_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
        if (depth > max_depth)
            throw ParseError("this is not a CAMotics project; it nests too deeply");
        return true;
    };
    const Json project = Json::parse(as_utf8(file).text(), limit_depth);
    Job job;
    for (const Json& name : project.value("files", Json::array()))
        job.programs.push_back({path_beside(file.name(), name.get<std::string>())});
    const Json tools = project.value("tools", Json::object());
    for (const auto& [number, tool] : tools.items()) {
        job.tools.push_back(tool_of(
            {parse_number(number).value_or(-1), tool.value("shape", "cylindrical"),
             tool.value("diameter", 0.0), tool.value("length", 0.0),
             tool.value("snub_diameter", 0.0), tool.value("units", "metric") == "imperial"}));
    }
    const Json workpiece = project.value("workpiece", Json::object());
    if (workpiece.contains("bounds") && !workpiece.value("automatic", false)) {
        set_stock(job, point_of(workpiece["bounds"].at("min")),
                  point_of(workpiece["bounds"].at("max")));
    }
    return job;
}

/// Reads a point such as v="(40,40,0)".
Vec3 point_of(const pugi::xml_node& node) {
    std::string_view text = node.attribute("v").value();
    take_until(text, '(');
    Vec3 point;
    for (int i = 0; i < 3; ++i)
        point[i] = parse_number(trimmed(take_until(text, i < 2 ? ',' : ')'))).value_or(0);
    return point;
}

Job job_of_xml(const SourceText& file) {
    pugi::xml_document document;
    const pugi::xml_parse_result result =
        document.load_string(std::string(as_utf8(file).text()).c_str());
    if (!result) throw ParseError("this is not valid XML: {}", result.description());
    const pugi::xml_node project = document.document_element();
    Job job;
    std::string names = project.child_value("nc-files");
    std::ranges::replace_if(names, [](char c) { return c == '\n' || is_blank(c); }, ' ');
    for (const std::string_view encoded : split(names, ' ')) {
        std::string name(encoded);
        for (std::size_t at = name.find("%20"); at != std::string::npos; at = name.find("%20", at))
            name.erase(at, 2)[at] = ' ';
        if (!name.empty()) job.programs.push_back({path_beside(file.name(), name)});
    }
    for (const pugi::xml_node tool : project.child("tool_table").children("tool")) {
        job.tools.push_back(
            tool_of({tool.attribute("number").as_double(-1),
                     tool.attribute("shape").as_string("CYLINDRICAL"),
                     2 * tool.attribute("radius").as_double(), tool.attribute("length").as_double(),
                     tool.attribute("snub_diameter").as_double(),
                     upper(tool.attribute("units").value()) == "INCH"}));
    }
    if (!project.child("automatic-workpiece").attribute("v").as_bool()) {
        set_stock(job, point_of(project.child("workpiece-min")),
                  point_of(project.child("workpiece-max")));
    }
    return job;
}

}  // namespace

Job read_camotics_project(const SourceText& file) {
    check_job_size(file);
    try {
        const std::size_t start = file.text().find_first_of("<{");
        Job job = start != std::string_view::npos && file.text()[start] == '<' ? job_of_xml(file)
                                                                               : job_of_json(file);
        if (job.programs.empty())
            throw ParseError("the project lists no program; add one in CAMotics");
        for (const Program& program : job.programs) {
            if (upper(program.file.extension().string()) != ".TPL") continue;
            throw ParseError("{} is a TPL script; export its G-code from CAMotics and give that",
                             quote(program.file.filename().string()));
        }
        return job;
    } catch (const ParseError& error) {
        throw error.at({file.name()});
    } catch (const Json::exception& error) {
        const std::string_view text = error.what();
        throw InputError({file.name()}, fmt::format("this is not a CAMotics project:{}",
                                                    text.substr(text.find(']') + 1, 200)));
    }
}

}  // namespace millfield
