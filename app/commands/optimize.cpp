#include <fmt/core.h>

#include "app/cli/command_line.hpp"
#include "app/cli/option_values.hpp"
#include "app/reports/optimize_report.hpp"
#include "core/model/setup.hpp"
#include "io/job/job_inputs.hpp"
#include "io/job/open_job.hpp"
#include "io/output_file.hpp"
#include "io/text/splice.hpp"
#include "io/text/text_file.hpp"
#include "machine/cycle_time.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {
namespace {

namespace fs = std::filesystem;

void check_limit_options(const Options& options) {
    for (const auto& [name, value] : {std::pair{"--max-force", options.max_force_n},
                                      {"--max-power", options.max_power_w},
                                      {"--max-chip", options.max_chip},
                                      {"--max-feed", options.max_feed_mm_min},
                                      {"--min-feed", options.min_feed_mm_min},
                                      {"--step", options.step}}) {
        if (value && !(*value >= 1e-4 && *value <= 1e7))
            throw InputError(
                {}, fmt::format("{} {}: give a number from 0.0001 to 10000000", name, *value));
    }
    if (!options.max_force_n && !options.max_power_w && !options.max_chip &&
        !options.max_feed_mm_min)
        throw InputError({}, "give a limit: --max-force, --max-power, --max-chip or --max-feed");
    if (options.max_feed_mm_min && options.min_feed_mm_min > options.max_feed_mm_min)
        throw InputError({}, "--min-feed is above --max-feed; lower it");
}

/// Returns the index of the first program that is to be rewritten.
std::size_t check_programs(const Job& job, const Options& options, Warnings& warnings) {
    if (job.saved) {
        throw InputError({options.job},
                         "a saved workpiece does not hold its programs' text; give "
                         "the job that made it");
    }
    if (job.until) throw InputError({}, "optimize rewrites whole programs; leave out --until");
    for (const Program& program : job.programs) {
        std::error_code error;
        if (fs::is_other(program.file, error))
            throw InputError({program.file.string()},
                             "optimize reads its input twice; give a file");
    }
    const std::size_t count = job.programs.size();
    if (options.outputs.size() == count) return 0;
    if (options.outputs.size() != 1) {
        throw InputError({options.job}, count == 1
                                            ? "the job has one program; give one -o"
                                            : fmt::format("the job has {} programs; give one -o "
                                                          "for each, or one for the last",
                                                          count));
    }
    warnings.note({options.job},
                  fmt::format("only the last of {} programs, {}, is rewritten, and the others keep "
                              "their feeds; give one -o for each to rewrite them all",
                              count, job.programs.back().file.string()));
    return count - 1;
}

std::vector<fs::path> inputs_of(const Job& job, const Options& options, const Toolpath& path) {
    std::vector<fs::path> inputs = input_files_of(job);
    inputs.insert(inputs.end(), path.programs.begin(), path.programs.end());
    inputs.emplace_back(options.job);
    if (job.inspection.part) inputs.push_back(job.inspection.part->file);
    return inputs;
}

FeedLimits feed_limits_of(const Options& options, const Toolpath& path) {
    double fastest = 0;
    for (std::size_t move = 0; move < path.moves.size(); ++move)
        fastest = std::max(fastest, speed_mm_min_of(path, move));
    return {options.max_force_n, options.max_power_w, options.max_chip,
            options.max_feed_mm_min.value_or(fastest), options.min_feed_mm_min};
}

double cycle_time_s_on(const Machine& machine, const Toolpath& path) {
    return totals_of(path, machine.rapid_mm_min, machine.acceleration_mm_s2).cycle_time_s;
}

}  // namespace

void run_optimize(const Options& options, Console& console) {
    check_limit_options(options);
    Warnings& warnings = console.warnings();
    Progress& progress = console.progress();
    const Job job = job_of(options, warnings);
    const std::size_t first = check_programs(job, options, warnings);
    const JobFiles files(job);
    const Rewriter rewriter(job, files, first, progress);
    check_outputs(std::vector<fs::path>(options.outputs.begin(), options.outputs.end()),
                  inputs_of(job, options, rewriter.path()));
    // A chip's thickness does not depend on the material.
    const ForceCoefficients coefficients = options.max_force_n || options.max_power_w
                                               ? coefficients_of(job.material, warnings)
                                               : ForceCoefficients{Vec3::Zero(), Vec3::Zero()};
    const PreparedJob work = prepare_job(job, warnings, progress);
    if (work.path.moves.size() != rewriter.path().moves.size())
        throw InputError({options.job}, "a program changed while it was read; try again");
    if (is_stock_a_guess(job, work.path)) {
        warnings.warn({},
                      "the stock's place is a guess, and the new feeds are fast wherever that "
                      "has air; give --stock before you run them");
    }
    console.print_warnings();

    const FeedLimits limits = feed_limits_of(options, work.path);
    const PlannedFeeds planned = plan_feeds(work, work.blank, rewriter.leeway(), coefficients,
                                            limits, options.step, progress);
    std::vector<std::string> made;
    const auto apply = [&](std::size_t index, std::span<const TextEdit> edits) {
        const fs::path& file = job.programs[index].file;
        return decode_text(file.string(), made.emplace_back(spliced(files.bytes_of(file), edits)));
    };
    const RewriteResult rewritten = rewriter.rewrite(planned.plan, apply, progress);
    for (std::size_t i = 0; i < options.outputs.size(); ++i)
        write_file(options.outputs[i], made[i], {});

    const FeedSummary summary{rewriter,
                              planned,
                              rewritten,
                              limits,
                              cycle_time_s_on(job.machine, work.path),
                              cycle_time_s_on(job.machine, rewritten.path),
                              options.outputs};
    tell_exceptions(summary, warnings);
    console.print_warnings();
    console.print(options.json ? as_json(summary) : as_text(summary));
}

}  // namespace millfield
