#include "app/cli/command_line.hpp"
#include "app/cli/option_values.hpp"
#include "app/commands/milling.hpp"
#include "app/commands/print_rows.hpp"
#include "core/support/task_group.hpp"
#include "io/csv/rays_file.hpp"
#include "io/text/text_file.hpp"
#include "octree/tracer.hpp"

namespace millfield {
namespace {

/// How far above the stock the rays of --at start.
constexpr double clearance = 1;

void write_hit(const std::optional<Hit>& hit, const SweepTable& sweeps, Rows& rows) {
    if (!hit) {
        rows << 0;
    } else if (!hit->sweep) {
        rows << 1 << hit->distance << hit->point << hit->normal << 0;
    } else {
        const Sweep sweep = sweeps[*hit->sweep];
        rows << 1 << hit->distance << hit->point << hit->normal << sweep.line << sweep.type.tool
             << sweep.type.program + 1;
    }
    rows.end_row();
}

}  // namespace

void run_probe(const Options& options, Console& console) {
    const std::vector<Eigen::Vector2d> places = places_of(options);
    if (places.empty() && options.rays.empty()) {
        throw InputError({}, "there is nothing to probe; give --at X,Y or --rays FILE.csv");
    }
    std::vector<Ray> rays;
    TaskGroup reading;
    if (!options.rays.empty())
        reading.run([&rays, file = load_text(options.rays)] { rays = read_rays(file); });
    const Workpiece part = mill_job(job_of(options, console.warnings()), console).part;
    reading.wait();
    for (const Eigen::Vector2d& place : places) {
        rays.push_back(
            {{place.x(), place.y(), part.bounds().max().z() + clearance}, -Vec3::UnitZ()});
    }
    console.progress().begin("Probing");
    const Table table("hit,t,x,y,z,nx,ny,nz,line,tool,program");
    print_rows(table, rays.size(), console, [&](std::size_t first, std::size_t last, Rows& rows) {
        Tracer tracer(part);
        for (std::size_t i = first; i < last; ++i)
            write_hit(tracer.first_hit(rays[i]), part.sweeps(), rows);
    });
}

}  // namespace millfield
