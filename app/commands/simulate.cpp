#include <set>

#include "app/cli/command_line.hpp"
#include "app/cli/option_values.hpp"
#include "app/reports/simulate_report.hpp"
#include "app/reports/verify/finding_text.hpp"
#include "core/model/setup.hpp"
#include "core/support/stopwatch.hpp"
#include "io/job/job_inputs.hpp"
#include "io/output_file.hpp"
#include "io/png.hpp"
#include "machine/cycle_time.hpp"
#include "mesh/tessellate.hpp"
#include "render/picture.hpp"
#include "simulation/exports.hpp"
#include "simulation/verify.hpp"

namespace millfield {
namespace {

/// Writes each of the summary's files that is of this kind.
void write_all(Export kind, const std::function<std::string()>& contents, Summary& summary,
               Progress& progress) {
    Stopwatch watch;
    std::optional<std::string> bytes;
    for (const std::string& file : summary.files) {
        if (checked_export(file) != kind) continue;
        progress.begin("Writing");
        if (!bytes) bytes = contents();
        progress.check();
        write_file(file, *bytes, {});
    }
    summary.seconds.write += watch.lap();
}

void write_pictures(const PictureRequest& shot, Summary& summary, Progress& progress) {
    const Workpiece& part = summary.milled.part;
    Camera camera(shot.view, shot.size, part);
    if (shot.width) camera.focus_on(shot.focus, *shot.width);
    Stopwatch watch;
    Picture picture({.part = part, .colouring = shot.colouring}, camera);
    picture.draw(progress);
    summary.seconds.render = watch.lap();
    picture.antialias(progress);
    summary.seconds.antialias = watch.lap();
    write_all(Export::picture, [&] { return png_of(picture.pixels()); }, summary, progress);
}

void write_meshes(double tolerance, Summary& summary, Progress& progress) {
    Stopwatch watch;
    const TriangleMesh mesh = tessellate(summary.milled.part, tolerance, progress);
    summary.triangles = mesh.triangles.size();
    summary.seconds.mesh = watch.lap();
    for (const Export kind : {Export::stl, Export::three_mf})
        write_all(kind, [&] { return mesh_file_of(kind, mesh); }, summary, progress);
}

/// A saved workpiece holds all that it was made from, so it may replace its own stock.
void refuse_to_replace_meshes(const Job& job, const std::vector<std::string>& outputs) {
    std::vector<std::filesystem::path> inputs = input_files_of(job);
    if (job.inspection.part) inputs.push_back(job.inspection.part->file);
    for (const std::string& file : outputs) {
        if (is_mesh(checked_export(file)))
            check_outputs(std::vector<std::filesystem::path>{file}, inputs);
    }
}

void point_out_rapid_cuts(const Job& job, Summary& summary, Console& console) {
    const Milled& work = summary.milled;
    Stopwatch watch;
    const Collisions found =
        find_rapid_cuts({work, work.blank, work.earlier}, {.graze = rules_of(job.inspection).graze},
                        console.progress());
    summary.rapid_cuts = found.findings;
    summary.seconds.rapids = watch.lap();
    const IncidentList digest = list_incidents(found.findings);
    for (const Incident& incident : digest.listed)
        console.warnings().warn(location_of(incident.worst, work.programs), sentence_of(incident));
    if (digest.unlisted > 0 || !found.truncated_kinds.empty())
        console.warnings().warn({}, "more rapids go through material; see millfield verify --json");
    if (!found.findings.empty() && is_stock_a_guess(job, work.path))
        console.warnings().note(
            {}, "the stock's place is a guess, and so is what hits it; give --stock");
    console.print_warnings();
}

}  // namespace

void run_simulate(const Options& options, Console& console) {
    const PictureRequest shot = shot_of(options);
    std::set<Export> kinds;
    for (const std::string& file : options.outputs) kinds.insert(checked_export(file));
    const Job job = job_of(options, console.warnings());
    refuse_to_replace_meshes(job, options.outputs);
    const Milled milled = mill_job(job, console);

    Stopwatch watch;
    console.progress().begin("Measuring");
    const VolumeEstimate removed = removed_from(milled.blank, milled.part, console.progress());
    Summary summary{milled,
                    totals_of(milled.path, milled.rapid_mm_min, milled.acceleration_mm_s2),
                    removed,
                    remaining_volume(milled.blank, console.progress()).mm3,
                    {.read = milled.read_s, .cut = milled.cut_s, .volume = watch.lap()},
                    options.outputs};
    if (removed.mm3 == 0) {
        console.warnings().warn(
            {}, "the program removes nothing; check the stock's place and the units");
        console.print_warnings();
    }
    point_out_rapid_cuts(job, summary, console);
    // The mesh may still be refused, and then no file should have changed.
    if (std::ranges::any_of(kinds, is_mesh))
        write_meshes(options.tolerance, summary, console.progress());
    if (kinds.contains(Export::picture)) write_pictures(shot, summary, console.progress());
    write_all(
        Export::workpiece, [&] { return saved_workpiece_of(milled, milled.path.moves.size()); },
        summary, console.progress());
    console.print(options.json ? as_json(summary) : as_text(summary));
}

}  // namespace millfield
