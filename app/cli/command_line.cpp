#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <sstream>

#include "app/cli/command_line.hpp"
#include "app/cli/description.hpp"
#include "app/commands/remedies.hpp"
#include "core/support/parallel.hpp"
#include "core/support/text.hpp"
#include "render/camera.hpp"
#include "sdf/bundle.hpp"

namespace millfield {
namespace {

constexpr int done = 0;
constexpr int found_faults = 1;
constexpr int bad_input = 2;
constexpr int most_threads = 1024;

constexpr const char* examples = R"(Examples:
  millfield view job.toml
  millfield simulate job.toml -o part.png
  millfield simulate part.nc --tool 1=flat:6 --tool 2=ball:3 --stock box:0,0,-20,100,60,0
  millfield verify job.toml --part design.stl -o report.html
  millfield probe job.toml --at 25,40
  millfield moves part.nc > moves.csv

Lengths are in millimetres.
Exit status: 0 done, 1 verify found something, 2 the input or the call is wrong.)";

/// An option that may be given several times, with one value each time.
CLI::Option* add_repeated(CLI::App& app, const std::string& name, std::vector<std::string>& values,
                          const std::string& help) {
    return app.add_option(name, values, help)->allow_extra_args(false);
}

/// CLI::Range would let "nan" through.
CLI::Validator is_length() {
    const auto fault = [](const std::string& text) -> std::string {
        const double length = parse_number(text).value_or(0);
        return length >= 0.001 && length <= coordinate_limit ? ""
                                                             : "give a length of 0.001 mm or more";
    };
    return {fault, ""};
}

void add_job_options(CLI::App& app, Options& options) {
    app.add_option(
           "JOB", options.job,
           "G-code, APT, a job file (.toml), a CAMotics project or\na saved workpiece (.mfw)")
        ->required()
        ->type_name("");
    app.add_option(
           "--stock", options.stock,
           "box:X0,Y0,Z0,X1,Y1,Z1, cylinder:X,Y,Z,DIAMETER,LENGTH[,AXIS],\n"
           "FILE.stl, FILE.3mf or FILE.mfw. Default: as the program\nsays, or fitted to the cuts")
        ->option_text("SOLID");
    add_repeated(app, "--tool", options.tools,
                 "4=flat:10, 2=ball:6, 3=bull:12:CORNER or 5=cone:6:ANGLE, then\n"
                 "any job key, as in ,flute_length=20. Repeat it for each tool;\n"
                 "without a number it stands for all others")
        ->option_text("N=SHAPE:DIAMETER");
    app.add_option("--tool-table", options.tool_table, "A LinuxCNC tool table")
        ->option_text("FILE");
    app.add_option("--material", options.material,
                   "For forces: a preset such as al7075-t6, or job keys, as in\n"
                   "ktc=800,krc=200,kte=25,kre=25 or kc11=1500,mc=0.25")
        ->option_text("MATERIAL");
    app.add_option("--compensation", options.compensation,
                   "G41, G42 and CUTCOM offset by the tool's radius, or not at all\n(default: tool "
                   "for G-code, wear for APT)")
        ->check(CLI::IsMember({"tool", "wear"}))
        ->option_text("tool|wear");
    app.add_flag("--block-delete", options.block_delete, "Skip the lines that start with /");
    app.add_flag("--implied-point", options.implied_point, "X100 means 0.100 mm or 0.0100 inch");
    app.add_flag("--dog-leg", options.dog_leg,
                 "In a rapid each axis runs at full speed until it arrives");
    app.add_option("--units", options.units, "For a program that names none (default mm)")
        ->check(CLI::IsMember({"mm", "inch"}))
        ->option_text("mm|inch");
    app.add_option("--until", options.until, "Stop after this line of the program")
        ->option_text("LINE");
    app.add_option("--threads", options.threads, "Use this many (default: one for each core)")
        ->check(CLI::Range(1, most_threads))
        ->option_text("N");
}

void add_shot_options(CLI::App& app, Options& options, const std::vector<std::string>& colourings) {
    app.add_option("--view", options.view,
                   fmt::format("{}, or\nAZIMUTH,ELEVATION in degrees (default iso)",
                               fmt::join(view_names(), ", ")))
        ->option_text("VIEW");
    app.add_option("--focus", options.focus,
                   "Look closely at a point, with a picture WIDTH mm wide")
        ->option_text("X,Y,Z,WIDTH");
    app.add_option("--colour,--color", options.colour,
                   fmt::format("{} (default metal)", fmt::join(colourings, ", ")))
        ->check(CLI::IsMember(colourings))
        ->option_text("BY");
}

void add_simulate_options(CLI::App& app, Options& options) {
    add_repeated(app, "-o,--output", options.outputs,
                 "Write a picture (.png), a mesh (.stl, .3mf) or a saved\nworkpiece (.mfw)")
        ->option_text("FILE");
    app.add_flag("--json", options.json, "Print the summary as JSON");
    app.add_option("--size", options.size, "In pixels (default " + options.size + ")")
        ->option_text("WxH");
    add_shot_options(app, options, {"metal", "tool", "depth", "move"});
    app.add_option(
           "--tolerance", options.tolerance,
           fmt::format("How far a mesh may be from the part (default {})", options.tolerance))
        ->option_text("MM");
}

void add_inspection_options(CLI::App& app, Options& options) {
    app.add_option("--part", options.part, "Compare with this design (.stl or .3mf)")
        ->option_text("FILE");
    app.add_option("--part-units", options.part_units, "Those of an STL design (default mm)")
        ->check(CLI::IsMember({"mm", "inch"}))
        ->option_text("mm|inch");
    app.add_option("--tolerance", options.part_tolerance,
                   "How far the part may be from the design (default 0.01)")
        ->option_text("MM");
    app.add_option("--clearance", options.clearance, "Report near misses within this distance")
        ->option_text("MM");
    app.add_option("--graze", options.graze,
                   "An overlap this thin is only touching (default 0.003)")
        ->option_text("MM");
}

void add_verify_options(CLI::App& app, Options& options) {
    add_inspection_options(app, options);
    add_repeated(app, "-o,--output", options.outputs,
                 "Write a page with pictures (.html), or the findings (.json)")
        ->option_text("FILE");
    app.add_flag("--json", options.json, "Print the findings as JSON");
}

void add_probe_options(CLI::App& app, Options& options) {
    app.add_option("--rays", options.rays, "A CSV file with the columns ox,oy,oz,dx,dy,dz")
        ->option_text("FILE");
    add_repeated(app, "--at", options.at, "Probe straight down here; may be repeated")
        ->option_text("X,Y");
}

/// For the commands that go over a job's stations.
void add_station_options(CLI::App& app, Options& options) {
    app.add_option("--step", options.step, "The most between stations (default 1)")
        ->check(is_length())
        ->option_text("MM");
    app.add_option("--lines", options.lines, "Report only these lines; earlier ones still cut")
        ->option_text("A:B");
}

void add_engage_options(CLI::App& app, Options& options) {
    add_repeated(app, "-o,--output", options.outputs, "Write the zones (.csv or .jsonl)")
        ->option_text("FILE");
    app.add_option("--stations", options.stations,
                   "Write depths, areas and volumes for each station")
        ->option_text("FILE");
    app.add_option("--moves", options.moves, "Write the same for each move")->option_text("FILE");
    app.add_option("--features", options.features, "Write the stretches of invariant engagement")
        ->option_text("FILE");
    add_station_options(app, options);
    app.add_option("--slice", options.slice, "The height of a slice of the cutter (default 0.1)")
        ->check(is_length())
        ->option_text("MM");
}

void add_forces_options(CLI::App& app, Options& options) {
    add_repeated(app, "-o,--output", options.outputs,
                 "Write a row for each station (.csv or .jsonl)")
        ->option_text("FILE");
    add_station_options(app, options);
    app.add_option("--turn", options.turn, "Write the force over one turn of the spindle")
        ->option_text("FILE");
    add_repeated(
        app, "--at", options.at,
        "Where to take --turn: a line, and a share of its move\n(default 0.5); may be repeated")
        ->option_text("LINE[,U]");
}

void add_plot_options(CLI::App& app, Options& options) {
    add_repeated(app, "-o,--output", options.outputs, "Write the plot (.svg)")->option_text("FILE");
    CLI::Option* at = add_repeated(app, "--at", options.at,
                                   "Map the engagement at the fraction U of a line (default 0.5)")
                          ->option_text("LINE[,U]");
    app.add_option("--step", options.plot_step,
                   "The most between stations (default 1, or less in a short job)")
        ->check(is_length())
        ->excludes(at)
        ->option_text("MM");
    app.add_option("--lines", options.lines, "Plot only these lines; earlier ones still cut")
        ->excludes(at)
        ->option_text("A:B");
}

void add_optimize_options(CLI::App& app, Options& options) {
    add_repeated(app, "-o,--output", options.outputs,
                 "The new program. Give one for each of the job's programs,\nor one for its last")
        ->required()
        ->option_text("FILE");
    app.add_option("--max-force", options.max_force_n, "The peak force on the tool")
        ->option_text("N");
    app.add_option("--max-power", options.max_power_w, "The mean cutting power")->option_text("W");
    app.add_option("--max-chip", options.max_chip, "The chip's thickness")->option_text("MM");
    app.add_option("--max-feed", options.max_feed_mm_min,
                   "Also the feed through air (default: the program's highest)")
        ->option_text("MM_MIN");
    app.add_option("--min-feed", options.min_feed_mm_min,
                   "Slow no move below this (default: a tenth of its feed)")
        ->option_text("MM_MIN");
    app.add_option("--step", options.step, "The most between stations (default 1)")
        ->option_text("MM");
    app.add_flag("--json", options.json, "Print the summary as JSON");
}

using Action = std::function<void(const Options&, Console&)>;

struct Call {
    Options options;
    /// Null in millfield-mpi, which has only the commands that make reports.
    Command view = nullptr;
    ReportRunner run_report;
    Action command{};
    int status = done;
};

CLI::App& add_verb(CLI::App& app, Call& call, const char* name, const char* help,
                   const Action& action) {
    CLI::App& verb = *app.add_subcommand(name, help)->group("Commands");
    verb.callback([&call, action] { call.command = action; });
    add_job_options(verb, call.options);
    return verb;
}

void describe_reports(CLI::App& app, Call& call) {
    const auto add = [&](const char* name, const char* help, ReportMaker make) -> CLI::App& {
        return add_verb(app, call, name, help, std::bind_front(call.run_report, make));
    };
    add_engage_options(add("engage", "Write where the cutter meets the material", engage_report),
                       call.options);
    add_forces_options(add("forces", "Write cutting forces, torque and power", forces_report),
                       call.options);
}

void describe_commands(CLI::App& app, Call& call) {
    const auto add = [&](const char* name, const char* help, Command command) -> CLI::App& {
        return add_verb(app, call, name, help, command);
    };
    CLI::App& view =
        add("view", "Look at the part, play the program and measure, in a window", call.view);
    view.get_option("JOB")->required(false);
    add_shot_options(view, call.options, {"metal", "tool", "depth", "move", "deviation"});
    add_inspection_options(view, call.options);
    add_simulate_options(
        add("simulate", "Mill the part; print a summary and write pictures and meshes",
            run_simulate),
        call.options);
    const auto verify = [&call](const Options& options, Console& console) {
        if (run_verify(options, console)) call.status = found_faults;
    };
    add_verify_options(
        add_verb(app, call, "verify", "Find collisions, gouges and excess material", verify),
        call.options);
    describe_reports(app, call);
    add_plot_options(add("plot", "Plot force and removal rate, or one station, as SVG", run_plot),
                     call.options);
    add_optimize_options(add("optimize", "Write the program again with better feeds", run_optimize),
                         call.options);
    add("moves", "Print the program as it was understood, as CSV", run_moves);
    add_probe_options(add("probe", "Print exact points of the milled surface, as CSV", run_probe),
                      call.options);
    app.footer(examples);
}

void describe_program(CLI::App& app, Call& call) {
    app.name(call.view != nullptr ? "millfield" : "millfield-mpi");
    app.description("Millfield shows the part that an NC milling program will make.");
    app.get_formatter()->column_width(28);
    app.get_formatter()->label("SUBCOMMAND", "COMMAND");
    app.set_version_flag("--version",
                         fmt::format("millfield {} ({})", MILLFIELD_VERSION, simd_target()));
    (call.view != nullptr ? describe_commands : describe_reports)(app, call);
    app.require_subcommand(0, 1);
}

[[noreturn]] void refuse_call(const CLI::App& app, const std::string& message) {
    const std::vector<CLI::App*> verbs = app.get_subcommands();
    throw InputError({}, fmt::format("{}; see {} {}--help", message, app.get_name(),
                                     verbs.empty() ? "" : verbs[0]->get_name() + " "));
}

/// Leaves `call` without a command if help was all that was asked for.
void parse(const std::vector<std::string>& arguments, Call& call, Console& console) {
    CLI::App app;
    describe_program(app, call);
    try {
        app.parse(std::vector(arguments.rbegin(), arguments.rend()));
    } catch (const CLI::Success& request) {
        std::ostringstream text;
        app.exit(request, text);
        call.command = nullptr;
        return console.print(text.str());
    } catch (const CLI::ExtrasError&) {
        // CLI11's own message lists them backwards.
        refuse_call(app, fmt::format("not understood: {}", fmt::join(app.remaining(true), " ")));
    } catch (const CLI::ParseError& error) {
        refuse_call(app, error.what());
    }
    if (call.command == nullptr) throw InputError({}, "give a command\n\n" + app.help());
}

int run_call(Call call, Console& console) {
    const auto fail = [&](const std::string& line, int status) {
        console.print_warnings();
        console.print_error(line);
        return status;
    };
    try {
        parse(call.options.arguments, call, console);
        if (call.command == nullptr) return done;
        with_threads(call.options.threads.value_or(thread_count()),
                     [&] { call.command(call.options, console); });
        return call.status;
    } catch (const InputError& error) {
        return fail(error.what() + options_for(error.remedies()), bad_input);
    } catch (const Cancelled&) {
        return fail("millfield: interrupted", exit_interrupted);
    } catch (const std::bad_alloc&) {
        return fail(compiler_style({}, "error", "out of memory; divide the job"), bad_input);
    } catch (const std::exception& error) {
        return fail(compiler_style({}, "error", error.what()), bad_input);
    }
}

}  // namespace

void read_description(const std::function<void(const CLI::App&)>& reader) {
    Call call{Options(), launch_viewer, nullptr};
    CLI::App app;
    describe_program(app, call);
    reader(app);
}

int run_command_line(const std::vector<std::string>& arguments, Console& console, Command view) {
    const auto alone = [&](ReportMaker make, const Options& options, Console& /*same*/) {
        write_report(make(options, console), console);
    };
    return run_call({{.arguments = arguments}, view, alone}, console);
}

int run_report_line(const std::vector<std::string>& arguments, Console& console,
                    const ReportRunner& runner) {
    return run_call({{.arguments = arguments}, nullptr, runner}, console);
}

}  // namespace millfield
