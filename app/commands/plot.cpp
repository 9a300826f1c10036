#include <fmt/core.h>

#include "app/charts/curve_chart.hpp"
#include "app/charts/station_chart.hpp"
#include "app/charts/svg.hpp"
#include "app/cli/command_line.hpp"
#include "app/cli/line_options.hpp"
#include "app/cli/option_values.hpp"
#include "app/reports/wording.hpp"
#include "core/support/text.hpp"
#include "io/output_file.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {
namespace {

constexpr Size curves_page{1280, 560};
constexpr Size station_page{720, 560};
constexpr double page_margin = 24;
constexpr double page_top = 48;

/// In the first run of the line. A cycle makes several moves, which count by their lengths.
Moment moment_of(LinePlace place, const StationSampler& sampler, const std::string& job) {
    const Toolpath& path = sampler.operation.path;
    const auto is_of_line = [&](std::size_t move) {
        return path.moves[move].line == place.line && sampler.has_station({move + 1});
    };
    std::size_t move = 0;
    while (move < path.moves.size() && !is_of_line(move)) ++move;
    if (move == path.moves.size()) {
        throw InputError({job}, fmt::format("--at: line {} moves no cutter from a known place; "
                                            "millfield moves lists the lines that do",
                                            place.line));
    }
    std::size_t last = move;
    double way = path.length_of(move);
    while (last + 1 < path.moves.size() && is_of_line(last + 1)) way += path.length_of(++last);
    if (last == move) return place.u < 1 ? Moment{move, place.u} : Moment{move + 1};
    for (way *= place.u; move < last && way > path.length_of(move); ++move)
        way -= path.length_of(move);
    return way > 0 && way < path.length_of(move) ? Moment{move, way / path.length_of(move)}
                                                 : Moment{move + 1};
}

/// From the first move of these lines to the last.
MoveRange moves_to_plot(const Toolpath& path, LineRange lines, const Options& options) {
    MoveRange moves{0, path.moves.size()};
    while (!moves.is_empty() && !lines.holds(path.moves[moves.first])) ++moves.first;
    while (!moves.is_empty() && !lines.holds(path.moves[moves.last - 1])) --moves.last;
    if (!moves.is_empty() || options.lines.empty()) return moves;
    throw InputError({options.job}, fmt::format("--lines {}: no move is among them; millfield "
                                                "moves lists the lines that move",
                                                quote(options.lines)));
}

std::string page_of(Drawing drawing, Size size, const std::string& title) {
    drawing.add(Caption{{page_margin, page_margin + 4}, title, Anchor::left, tint::text, true});
    return svg_of(drawing, size, title);
}

Rectangle body_of(Size page) {
    return {ImagePoint(page_margin, page_top),
            ImagePoint(page.width - page_margin, page.height - page_margin)};
}

std::string station_svg(const PreparedJob& work, const StationSampler& sampler, Moment moment,
                        Progress& progress) {
    const std::size_t move = moment.begun() - 1;
    const Workpiece before = mill(work, move, progress);
    ContactFinder finder(work, before, move);
    const StationDetails readout = sampler.details_at(moment, finder);
    const MoveSetting& setting = work.path.setting_of(move);
    const Tool& tool = work.path.cutters[setting.cutter.value_or(0)];
    Drawing drawing{.em = 18};
    draw_station(readout, profiles_of(tool, work.default_length), body_of(station_page), drawing);
    const Location where = work.path.location_of(move);
    return page_of(std::move(drawing), station_page,
                   fmt::format("{}, line {} at u = {:.4g}, T{} {}", name_of_file(where.file),
                               where.line, readout.station.u, setting.tool, describe(tool)));
}

std::string curves_svg(const PreparedJob& work, const StationSampler& sampler, MoveRange moves,
                       const Options& options, Console& console) {
    LoadCurveStudy survey(sampler, work.blank, moves, options.plot_step);
    LoadCurves curves = survey.empty_curves();
    console.progress().begin("Plotting");
    for (std::size_t share = 0; share < survey.shares(); ++share) {
        curves.add(survey.curves_of(share, console.progress()));
        console.progress().advance(1.0 / static_cast<double>(survey.shares()));
    }
    if (sampler.coefficients && curves.cuts_with_stopped_spindle()) {
        console.warnings().note({options.job},
                                "cuts with the spindle stopped are plotted with no "
                                "force; give S and M3 before them");
    }
    Drawing drawing;
    const Rectangle body = body_of(curves_page);
    const Span tools{body.max().y() - 1.4 * drawing.em, body.max().y()};
    const CurveChart chart(curves, sampler.coefficients.has_value(),
                           {body.min(), ImagePoint(body.max().x(), tools.from - 0.4 * drawing.em)},
                           drawing.em);
    chart.draw(curves.span_s().to, drawing);
    chart.draw_tools(work.path, sampler.timeline, tools, drawing);
    const std::string name = name_of_file(
        work.path.programs.empty() ? options.job : work.path.programs[work.path.last_program]);
    return page_of(std::move(drawing), curves_page,
                   options.lines.empty() ? name : name + ", lines " + options.lines);
}

std::filesystem::path checked_svg(const Options& options) {
    if (options.outputs.size() != 1) throw InputError({}, "name one file, with -o FILE.svg");
    const std::string& file = options.outputs[0];
    if (!upper(file).ends_with(".SVG"))
        throw InputError({file}, "plots are written as SVG; end the name in .svg");
    check_writable(file);
    return file;
}

}  // namespace

void run_plot(const Options& options, Console& console) {
    const std::filesystem::path file = checked_svg(options);
    const LineRange lines = LineRange::of(options.lines);
    if (options.at.size() > 1) throw InputError({}, "a file maps one station; give --at once");
    const LinePlace place = options.at.empty() ? LinePlace() : LinePlace::of(options.at.back());
    const Job job = job_of(options, console.warnings());
    const std::optional<ForceCoefficients> coefficients =
        coefficients_if_given(job.material, console.warnings());
    const PreparedJob work = prepare_job(job, console.warnings(), console.progress());
    if (!coefficients) {
        console.warnings().note({options.job},
                                "forces are left out, since there is no material; "
                                "give --material, or [material] in a job file");
    }
    console.print_warnings();
    const Timeline timeline(work);
    const StationSampler sampler{work, timeline, coefficients};
    write_file(
        file,
        options.at.empty()
            ? curves_svg(work, sampler, moves_to_plot(work.path, lines, options), options, console)
            : station_svg(work, sampler, moment_of(place, sampler, options.job),
                          console.progress()),
        {});
    console.print_warnings();
}

}  // namespace millfield
