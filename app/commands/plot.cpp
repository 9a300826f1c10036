// The command `plot`.

#include <utility>

#include "app/commands/commands.hpp"
#include "app/reports/plot_pages.hpp"
#include "core/support/text.hpp"
#include "io/job/job_inputs.hpp"
#include "io/output_file.hpp"

namespace millfield {
namespace {

std::string plot_curves(const PreparedJob& job, const StationSampler& sampler,
                        const PlotCommand& command, Console& console) {
    const LoadCurves curves = load_curves_of(sampler, job.blank, moves_spanning(job, command.lines),
                                             command.step, console.progress());
    if (sampler.coefficients && curves.cuts_with_stopped_spindle()) {
        console.warnings().note(
            job.location(),
            "cuts with the spindle stopped are plotted with no force; give S and M3 before them");
    }
    return curves_svg(job, sampler, curves, command.lines);
}

}  // namespace

void run_plot(Job job, const PlotCommand& command, Console& console) {
    if (upper(command.output.extension().string()) != ".SVG")
        throw InputError({command.output.string()},
                         "plots are written as SVG; end the name in .svg");
    check_outputs({&command.output, 1}, input_files_of(job));
    const std::optional<ForceCoefficients> coefficients =
        coefficients_if_given(job.material, console.warnings());
    const PreparedJob prepared =
        prepare_job(std::move(job), console.warnings(), console.progress());
    if (!coefficients) {
        console.warnings().note(prepared.location(),
                                "forces are left out, since there is no material; "
                                "give --material, or [material] in a job file");
    }
    console.print_warnings();

    const Timeline timeline(prepared);
    const StationSampler sampler{prepared, timeline, coefficients};
    std::string svg;
    if (command.station) {
        const Moment moment = moment_at(prepared, *command.station);
        svg = station_svg(prepared, sampler.details_at(moment, prepared.blank, console.progress()));
    } else {
        svg = plot_curves(prepared, sampler, command, console);
    }
    write_file(command.output, svg, prepared.input_files());
    console.print_warnings();
}

}  // namespace millfield
