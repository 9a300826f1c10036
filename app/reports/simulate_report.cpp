#include "app/reports/simulate_report.hpp"

#include <fmt/core.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "app/reports/verify/json.hpp"
#include "app/reports/wording.hpp"
#include "core/support/parallel.hpp"
#include "io/job/specs.hpp"
#include "sdf/bundle.hpp"

namespace millfield {
namespace {

using Json = nlohmann::ordered_json;

std::string distance_of(double mm) {
    return mm < 10'000 ? fmt::format("{:.1f} mm", mm) : fmt::format("{:.1f} m", mm / 1000);
}

std::string volume_text(double mm3) {
    return mm3 < 10'000 ? fmt::format("{:.4g} mm³", mm3) : fmt::format("{:.2f} cm³", mm3 / 1000);
}

std::string stock_text(const Stock& stock) {
    if (const auto* bar = std::get_if<Cylinder>(&stock)) {
        return fmt::format("Ø{:g} × {:g} mm along {}", bar->diameter, bar->length,
                           "XYZ"[bar->axis]);
    }
    const Vec3 sizes = bounds_of(stock).sizes();
    const auto* mesh = std::get_if<Mesh>(&stock);
    return fmt::format("{:g} × {:g} × {:g} mm", sizes.x(), sizes.y(), sizes.z()) +
           (mesh != nullptr ? fmt::format(", {} triangles", mesh->triangle_count()) : "");
}

std::string earlier_text(std::size_t operations) {
    if (operations == 0) return "";
    return ", after " + counted(operations, "operation", "operations");
}

Json tools_json(const std::vector<Tool>& tools) {
    Json list = Json::array();
    for (const Tool& tool : tools) {
        list.push_back({{"number", tool.number},
                        {"shape", name_of(tool.shape)},
                        {"diameter_mm", tool.diameter}});
    }
    return list;
}

Json seconds_json(const Seconds& seconds) {
    const auto rounded = [](double value) { return std::round(value * 1e6) / 1e6; };
    return {{"read", rounded(seconds.read)},           {"cut", rounded(seconds.cut)},
            {"volume", rounded(seconds.volume)},       {"render", rounded(seconds.render)},
            {"antialias", rounded(seconds.antialias)}, {"mesh", rounded(seconds.mesh)},
            {"write", rounded(seconds.write)},         {"rapids", rounded(seconds.rapids)}};
}

}  // namespace

std::string as_text(const Summary& summary) {
    std::string text;
    text += labelled("Stock", stock_text(summary.milled.part.stock()) +
                                  earlier_text(summary.milled.earlier.size()));
    for (const Tool& tool : summary.milled.path.cutters)
        text += labelled(fmt::format("T{}", tool.number), describe(tool));
    text += labelled("Moves",
                     fmt::format("{}: {} at feed, {} at rapid", summary.milled.path.moves.size(),
                                 distance_of(summary.travel.feed_length),
                                 distance_of(summary.travel.rapid_length)));
    text += labelled(
        "Removed",
        fmt::format("{}, {:.1f} % of the stock", volume_text(summary.removed.mm3),
                    summary.stock_mm3 > 0 ? 100 * summary.removed.mm3 / summary.stock_mm3 : 0));
    text += labelled("Cycle time", duration_of(summary.travel.cycle_time_s));
    text += labelled("Simulated",
                     fmt::format("in {:.3f} s", summary.seconds.read + summary.seconds.cut));
    if (summary.triangles > 0) {
        text += labelled("Mesh", fmt::format("{} triangles, in {:.3f} s", summary.triangles,
                                             summary.seconds.mesh));
    }
    for (const std::string& file : summary.files) text += labelled("Wrote", file);
    return text;
}

std::string as_json(const Summary& summary) {
    const Workpiece& part = summary.milled.part;
    const TreeSize size = part.size();
    const Json json = {
        {"moves", summary.milled.path.moves.size()},
        {"feed_length_mm", summary.travel.feed_length},
        {"rapid_length_mm", summary.travel.rapid_length},
        {"cycle_time_s", summary.travel.cycle_time_s},
        {"stock", summary.milled.earlier.empty() ? spec_of(part.stock()) : "workpiece"},
        {"stock_volume_mm3", summary.stock_mm3},
        {"removed_volume_mm3", summary.removed.mm3},
        {"removed_volume_error_mm3", summary.removed.standard_error_mm3},
        {"rapid_cuts", findings_json(summary.rapid_cuts, summary.milled.programs)},
        {"tools", tools_json(summary.milled.path.cutters)},
        {"programs", summary.milled.programs},
        {"workpiece",
         {{"leaves", size.leaves}, {"listed_sweeps", size.listed_sweeps}, {"bytes", size.bytes}}},
        {"triangles", summary.triangles},
        {"threads", thread_count()},
        {"simd", simd_target()},
        {"seconds", seconds_json(summary.seconds)},
    };
    return json_text(json);
}

}  // namespace millfield
