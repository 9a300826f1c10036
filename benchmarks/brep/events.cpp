#include "benchmarks/brep/events.hpp"

#include <algorithm>

#include "benchmarks/kit/program_text.hpp"
#include "benchmarks/kit/workloads.hpp"
#include "io/job/open_job.hpp"

namespace millfield::brep {
namespace {

namespace fs = std::filesystem;

Event read_event(std::string name, const fs::path& job_file) {
    const Job job = open_job(job_file);
    Warnings warnings;
    Progress progress;
    return {std::move(name),
            std::get<Box>(std::get<Stock>(job.stock.value_or(Solid()))),
            read_toolpath(job, warnings, progress),
            {}};
}

/// The dome's spiral from a radius of 5 mm on, in uncut stock. Nearer the centre the moves are so
/// short that Open CASCADE manages half as many.
fs::path write_finish(const fs::path& folder) {
    constexpr double first_radius = 5;
    constexpr int moves = 4000;
    const Toolpath dome = read_event("dome", bench::write_dome(folder)).path;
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

/// Eight turns of radius 6 and pitch 2, in quarters.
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

Event with_methods(Event event, std::vector<Method> methods, double heat_share,
                   double final_share) {
    event.methods = std::move(methods);
    event.heat_share = heat_share;
    event.final_share = final_share;
    return event;
}

}  // namespace

std::vector<Event> make_events(const fs::path& scratch) {
    const std::vector<Method> flat{{},
                                   {.oriented_boxes = true},
                                   {.unify = false, .oriented_boxes = true},
                                   {.batch = 4, .oriented_boxes = true},
                                   {.batch = 32, .oriented_boxes = true}};
    const std::vector<Method> ball{{.oriented_boxes = true, .front_only = true},
                                   {.unify = false, .oriented_boxes = true, .front_only = true},
                                   {.front_only = true},
                                   {.oriented_boxes = true},
                                   {.batch = 4, .oriented_boxes = true, .front_only = true},
                                   {.batch = 16, .oriented_boxes = true, .front_only = true}};
    return {with_methods(read_event("pocket", bench::write_pocket(scratch)), flat, 0.05, 1),
            with_methods(read_event("finish", write_finish(scratch)), ball, 0.02, 1),
            with_methods(read_event("helix", write_helix(scratch)), flat, 0.02, 0.1)};
}

}  // namespace millfield::brep
