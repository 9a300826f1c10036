#include "app/cli/command_line.hpp"
#include "app/cli/option_values.hpp"
#include "app/reports/verify/verify_report.hpp"
#include "core/support/stopwatch.hpp"
#include "core/support/text.hpp"
#include "io/output_file.hpp"

namespace millfield {
namespace {

/// Or else it is JSON. Throws InputError if it is neither, or cannot be written.
bool is_checked_page(const std::filesystem::path& file) {
    const std::string extension = upper(file.extension().string());
    if (extension != ".HTML" && extension != ".HTM" && extension != ".JSON") {
        throw InputError({file.string()},
                         "this kind of report cannot be written; end the name in .html or .json");
    }
    check_writable(file);
    return extension != ".JSON";
}

}  // namespace

bool run_verify(const Options& options, Console& console) {
    std::vector<std::string> pages;
    std::vector<std::string> records;
    for (const std::string& file : options.outputs)
        (is_checked_page(file) ? pages : records).push_back(file);
    Progress& progress = console.progress();
    const Job job = job_of(options, console.warnings());
    Stopwatch watch;
    const std::shared_ptr<const Design> design = design_of(job.inspection);
    const auto fixtures = fixtures_of(job, progress);
    const double solids_s = watch.lap();
    const Milled milled = mill_job(job, console);

    Verdict verdict =
        verdict_on(milled, milled.part, *fixtures, rules_of(job.inspection), design, progress);
    if (job.until) verdict.forget_excess();
    const VerifyReport audit{options.job, job, milled, fixtures, std::move(verdict), solids_s};
    const std::string page = pages.empty() ? "" : as_html(audit, progress);
    for (const std::string& file : pages) write_file(file, page, {});
    for (const std::string& file : records) write_file(file, as_json(audit), {});
    console.print(options.json ? as_json(audit) : as_text(audit));
    return !audit.verdict.findings().empty();
}

}  // namespace millfield
