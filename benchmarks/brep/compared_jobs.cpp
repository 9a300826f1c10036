#include "benchmarks/brep/compared_jobs.hpp"

#include <algorithm>

#include "benchmarks/support/program_text.hpp"
#include "benchmarks/support/workloads.hpp"
#include "simulation/job_source.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield::brep {
namespace {

namespace fs = std::filesystem;

ComparedJob read_compared_job(std::string name, const fs::path& job_file) {
    Warnings warnings;
    Progress progress;
    const PreparedJob job = prepare_job(load_job({job_file}, warnings), warnings, progress);
    return {std::move(name), std::get<Box>(job.blank.stock()), job.path, {}};
}

/// Writes the dome's spiral from a radius of 5 mm on, in uncut stock. Nearer the centre the moves
/// are so short that Open CASCADE manages half as many.
fs::path write_finish(const fs::path& folder) {
    constexpr double first_radius = 5;
    constexpr int moves = 4000;
    const Toolpath dome = read_compared_job("dome", bench::write_dome(folder)).path;
    std::size_t first = dome.moves.size() - 1;
    while (dome.moves[first - 1].end.head<2>().norm() >= first_radius) --first;
    bench::ProgramText program;
    program.use(1, 2000);
    program.rapid(dome.moves[first].end.x(), dome.moves[first].end.y(), 5);
    for (std::size_t move = first; move < first + moves; ++move) {
        const Vec3& end = dome.moves[move].end;
        program.feed(end.x(), end.y(), end.z());
    }
    return program.save(
        folder,
        "stock = { min = [-32, -32, -25], max = [32, 32, 0] }\n"
        "tool = [{ number = 1, shape = 'ball', diameter = 6, flute_length = 30 }]\n");
}

/// Writes a helix of eight turns of radius 6 and pitch 2, in quarters.
fs::path write_helix(const fs::path& folder) {
    bench::ProgramText program;
    program.use(1, 500);
    program.rapid(6, 0, 0);
    for (int quarter = 1; quarter <= 32; ++quarter) {
        const ExactAngle from(90.0 * (quarter - 1));
        const ExactAngle to(90.0 * quarter);
        program.arc({6 * to.cos, 6 * to.sin, -0.5 * quarter}, -6 * from.cos, -6 * from.sin);
    }
    return program.save(
        folder,
        "stock = { min = [-20, -20, -20], max = [20, 20, 0] }\n"
        "tool = [{ number = 1, shape = 'flat', diameter = 10, flute_length = 30 }]\n");
}

ComparedJob with_methods(ComparedJob job, std::vector<BooleanMethod> methods, double trial_share,
                         double full_run_share) {
    job.methods = std::move(methods);
    job.trial_share = trial_share;
    job.full_run_share = full_run_share;
    return job;
}

}  // namespace

std::vector<ComparedJob> make_compared_jobs(const fs::path& scratch) {
    const std::vector<BooleanMethod> flat{{},
                                          {.oriented_boxes = true},
                                          {.unify = false, .oriented_boxes = true},
                                          {.batch = 4, .oriented_boxes = true},
                                          {.batch = 32, .oriented_boxes = true}};
    const std::vector<BooleanMethod> ball{
        {.oriented_boxes = true, .front_only = true},
        {.unify = false, .oriented_boxes = true, .front_only = true},
        {.front_only = true},
        {.oriented_boxes = true},
        {.batch = 4, .oriented_boxes = true, .front_only = true},
        {.batch = 16, .oriented_boxes = true, .front_only = true}};
    return {with_methods(read_compared_job("pocket", bench::write_pocket(scratch)), flat, 0.05, 1),
            with_methods(read_compared_job("finish", write_finish(scratch)), ball, 0.02, 1),
            with_methods(read_compared_job("helix", write_helix(scratch)), flat, 0.02, 0.1)};
}

}  // namespace millfield::brep
