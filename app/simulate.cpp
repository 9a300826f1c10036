#include "app/commands.hpp"
#include "app/mesh_files.hpp"
#include "app/option_values.hpp"
#include "app/output_file.hpp"
#include "app/png.hpp"
#include "app/summary.hpp"
#include "mesh/tessellate.hpp"
#include "nc/text.hpp"
#include "render/picture.hpp"

namespace millfield {
namespace {

bool is_picture(const std::string& file) {
    return upper(file).ends_with(".PNG");
}

bool is_workpiece(const std::string& file) {
    return upper(file).ends_with(".MFW");
}

bool is_stl(const std::string& file) {
    return upper(file).ends_with(".STL");
}

bool is_mesh(const std::string& file) {
    return is_stl(file) || upper(file).ends_with(".3MF");
}

void check_output(const std::filesystem::path& path) {
    if (!is_picture(path) && !is_mesh(path) && !is_workpiece(path)) {
        throw InputError(
            {path.string()},
            "this kind of file cannot be written; end the name in .png, .stl, .3mf or .mfw");
    }
    check_writable(path);
}

void write_pictures(const Shot& shot, Summary& summary, Progress& progress) {
    const Workpiece& part = summary.milled.part;
    Camera camera(shot.view, shot.size, part);
    if (shot.width) camera.focus_on(shot.focus, *shot.width);
    Stopwatch watch;
    Picture picture({.part = part, .colouring = shot.colouring}, camera);
    picture.draw(progress);
    summary.seconds.render = watch.lap();
    picture.antialias(progress);
    summary.seconds.antialias = watch.lap();
    progress.begin("Writing");
    const std::string png = png_of(picture.pixels());
    progress.check();
    for (const std::string& file : summary.files) {
        if (is_picture(file)) write_file(file, png);
    }
    summary.seconds.write += watch.lap();
}

void write_meshes(double tolerance, Summary& summary, Progress& progress) {
    Stopwatch watch;
    const TriangleMesh mesh = tessellate(summary.milled.part, tolerance, progress);
    summary.triangles = mesh.triangles.size();
    summary.seconds.mesh = watch.lap();
    progress.begin("Writing");
    for (const std::string& file : summary.files) {
        if (!is_mesh(file)) continue;
        const std::string bytes = is_stl(file) ? stl_of(mesh) : three_mf_of(mesh);
        progress.check();
        write_file(file, bytes);
    }
    summary.seconds.write += watch.lap();
}

void write_workpieces(Summary& summary, Progress& progress) {
    Stopwatch watch;
    progress.begin("Writing");
    const std::string mfw = mfw_of(summary.milled, summary.milled.path.moves.size());
    progress.check();
    for (const std::string& file : summary.files) {
        if (is_workpiece(file)) write_file(file, mfw);
    }
    summary.seconds.write += watch.lap();
}

}  // namespace

void run_simulate(const Options& options, Console& console) {
    const Shot shot = shot_of(options);
    for (const std::string& file : options.outputs) check_output(file);
    const Job job = job_of(options, console.warnings());
    const Milled milled = mill_job(job, console);

    Stopwatch watch;
    console.progress().begin("Measuring");
    const Volume removed = removed_from(milled.blank, milled.part, console.progress());
    Summary summary{milled,
                    travel_of(milled.path, milled.rapid_mm_min),
                    removed,
                    remaining_volume(milled.blank, console.progress()),
                    {.read = milled.read_s, .cut = milled.cut_s, .volume = watch.lap()},
                    options.outputs};
    if (removed.mm3 == 0) {
        console.warnings().warn(
            {}, "the program removes nothing; check the stock's place and the units");
        console.print_warnings();
    }
    // The mesh may still be refused, and then no file should have changed.
    if (std::ranges::any_of(summary.files, is_mesh))
        write_meshes(options.tolerance, summary, console.progress());
    if (std::ranges::any_of(summary.files, is_picture))
        write_pictures(shot, summary, console.progress());
    if (std::ranges::any_of(summary.files, is_workpiece))
        write_workpieces(summary, console.progress());
    console.print(options.json ? as_json(summary) : as_text(summary));
}

}  // namespace millfield
