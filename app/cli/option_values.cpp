#include "app/cli/option_values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/support/text.hpp"
#include "io/job/inspection_keys.hpp"
#include "io/job/open_job.hpp"
#include "io/job/specs.hpp"
#include "io/job/tool_table.hpp"
#include "io/text/text_file.hpp"

namespace millfield {
namespace {

constexpr double most_pixels_across = 8192;
constexpr double narrowest_focus = 1e-4;

/// Empty unless the text is `count` numbers within the limit for coordinates.
std::vector<double> numbers_in(std::string_view text, char separator, std::size_t count) {
    std::vector<double> numbers;
    for (const std::string_view field : split(text, separator)) {
        const std::optional<double> number = parse_number(field);
        if (!number || std::abs(*number) > coordinate_limit) return {};
        numbers.push_back(*number);
    }
    return numbers.size() == count ? numbers : std::vector<double>();
}

[[noreturn]] void refuse(const char* option, std::string_view text, const std::string& form) {
    throw InputError({}, fmt::format("{} {}: give {}", option, quote(text), form));
}

void in_option(const char* option, const std::function<void()>& read) {
    try {
        read();
    } catch (const InputError& error) {
        throw InputError({}, fmt::format("{} {}", option, error.message()));
    }
}

Size size_of(const std::string& text) {
    const std::vector<double> sides = numbers_in(upper(text), 'X', 2);
    const auto fits = [](double side) {
        return side >= 1 && side <= most_pixels_across && side == std::floor(side);
    };
    if (sides.empty() || !std::ranges::all_of(sides, fits)) {
        refuse("--size", text,
               fmt::format("pixels such as 800x600, at most {:g} each way", most_pixels_across));
    }
    return {static_cast<int>(sides[0]), static_cast<int>(sides[1])};
}

View view_of(const std::string& text) {
    if (const std::optional<View> preset = view_named(text)) return *preset;
    const std::vector<double> angles = numbers_in(text, ',', 2);
    if (!angles.empty()) return {angles[0], angles[1]};
    refuse("--view", text,
           fmt::format("one of {}, or AZIMUTH,ELEVATION", fmt::join(view_names(), ", ")));
}

Colouring colouring_of(const std::string& name) {
    if (name == "tool") return Colouring::tool;
    if (name == "depth") return Colouring::depth;
    if (name == "deviation") return Colouring::deviation;
    return name == "move" ? Colouring::move : Colouring::metal;
}

Units units_named(const std::string& name) {
    return name == "inch" ? Units::inch : Units::mm;
}

void refuse_changes_to_saved(const Options& options) {
    for (const auto& [option, given] : {std::pair{"--stock", !options.stock.empty()},
                                        {"--tool", !options.tools.empty()},
                                        {"--tool-table", !options.tool_table.empty()},
                                        {"--units", !options.units.empty()},
                                        {"--compensation", !options.compensation.empty()},
                                        {"--block-delete", options.block_delete},
                                        {"--implied-point", options.implied_point},
                                        {"--dog-leg", options.dog_leg}}) {
        if (!given) continue;
        throw InputError({options.job},
                         fmt::format("{} cannot change a saved workpiece; leave it out, or give "
                                     "it with the job that made this file",
                                     option));
    }
}

void lay_over(Inspection& inspection, const Options& options) {
    if (!options.part.empty())
        inspection.part = SolidFile{"mesh", options.part, Units::mm, Location()};
    if (!inspection.part && (options.part_tolerance || !options.part_units.empty()))
        throw InputError({}, "there is no design to compare with; name it with --part FILE");
    if (inspection.part && !options.part_units.empty())
        inspection.part->units = units_named(options.part_units);
    if (options.part_tolerance) inspection.tolerance = options.part_tolerance;
    if (options.clearance) inspection.clearance = options.clearance;
    if (options.graze) inspection.graze = options.graze;
    if (const std::optional<ValidationError> fault = validate(inspection))
        throw InputError({}, fault->message);
}

}  // namespace

Job job_of(const Options& options, Warnings& warnings) {
    Job job = open_job(options.job);
    if (job.saved) refuse_changes_to_saved(options);
    if (!options.stock.empty())
        in_option("--stock", [&] { job.stock = solid_of_spec(options.stock); });
    for (const std::string& spec : options.tools) in_option("--tool", [&] { add_tool(job, spec); });
    if (!options.material.empty())
        in_option("--material", [&] { job.material = material_of_spec(options.material); });
    if (!options.units.empty()) job.units = units_named(options.units);
    if (!options.compensation.empty())
        job.compensation = options.compensation == "wear" ? Compensation::wear : Compensation::tool;
    job.block_delete = job.block_delete || options.block_delete;
    job.implied_point = job.implied_point || options.implied_point;
    job.machine.dog_leg = job.machine.dog_leg || options.dog_leg;
    lay_over(job.inspection, options);
    job.until = options.until;
    if (!options.tool_table.empty()) job.tool_table = options.tool_table;
    if (job.tool_table) add_tool_table(job, load_text(*job.tool_table), warnings);
    return job;
}

PictureRequest shot_of(const Options& options) {
    PictureRequest shot{.size = size_of(options.size),
                        .view = view_of(options.view),
                        .colouring = colouring_of(options.colour),
                        .width = {}};
    if (options.focus.empty()) return shot;
    const std::vector<double> focus = numbers_in(options.focus, ',', 4);
    if (focus.empty() || focus[3] < narrowest_focus) {
        refuse("--focus", options.focus,
               fmt::format("X,Y,Z,WIDTH with a width of {} mm or more", narrowest_focus));
    }
    shot.focus = {focus[0], focus[1], focus[2]};
    shot.width = focus[3];
    return shot;
}

std::vector<Eigen::Vector2d> places_of(const Options& options) {
    std::vector<Eigen::Vector2d> places;
    for (const std::string& text : options.at) {
        const std::vector<double> place = numbers_in(text, ',', 2);
        if (place.empty()) refuse("--at", text, "X,Y in millimetres, such as 25,40.5");
        places.emplace_back(place[0], place[1]);
    }
    return places;
}

}  // namespace millfield
