#include <fmt/core.h>

#include <millfield/millfield.hpp>

#include "analysis/engagement/features.hpp"
#include "analysis/engagement/station_scheduler.hpp"
#include "core/support/parse_error.hpp"
#include "io/csv/rays_file.hpp"
#include "io/job/open_job.hpp"
#include "io/job/tool_table.hpp"
#include "io/text/text_file.hpp"
#include "octree/tracer.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield {
namespace {

constexpr double finest_spacing = 0.001;

Xyz published(const Vec3& vector) {
    return {vector.x(), vector.y(), vector.z()};
}

SourceLine published(const Location& where) {
    return {where.file, where.line};
}

EngagedZone published(const Zone& zone) {
    return {in_degrees(zone.phi_rad.from), in_degrees(zone.phi_rad.to), zone.heights.from,
            zone.heights.to};
}

Error call_error(const std::string& message) {
    return {SourceLine(), compiler_style(Location(), "error", message)};
}

/// Callers cannot name the library's own exceptions.
template <class Body>
auto with_public_errors(const Body& body) {
    try {
        return body();
    } catch (const InputError& error) {
        throw Error(published(error.where()), error.what());
    } catch (const ParseError& fault) {
        throw call_error(fault.what());
    }
}

void require_spacing(const char* name, double length) {
    if (length >= finest_spacing && length <= coordinate_limit) return;
    throw call_error(fmt::format("the {} is {}; give a length from {} to {} mm", name, length,
                                 finest_spacing, coordinate_limit));
}

std::vector<Engagement> engagements_of(ContactFinder& finder, const Toolpath& path, MoveRange moves,
                                       double step, double slice) {
    std::vector<Engagement> found;
    for (std::size_t move = moves.first; move < moves.last; ++move) {
        const std::size_t count = station_count(path, move, step);
        if (count == 0) continue;
        const std::vector<Zones> all =
            zones_along(finder, move, finder.repeats(move, count), slice);
        for (std::size_t i = 0; i < count; ++i) {
            const double u = static_cast<double>(i + 1) / static_cast<double>(count);
            found.push_back({move, u, published(path.pose_of(move, u).tip), {}});
            for (const Zone& zone : all[i]) found.back().zones.push_back(published(zone));
        }
    }
    return found;
}

}  // namespace

struct Part::State {
    Workpiece workpiece;
    std::vector<std::string> programs;
};

struct Simulation::State {
    PreparedJob work;
    Warnings warnings;
};

std::optional<Touch> Part::probe(const Xyz& origin, const Xyz& direction) const {
    const Ray ray = with_public_errors([&] {
        return checked_ray({origin.x, origin.y, origin.z}, {direction.x, direction.y, direction.z});
    });
    const std::optional<Hit> hit = Tracer(state_->workpiece).first_hit(ray);
    if (!hit) return std::nullopt;
    Touch touch{hit->distance, published(hit->point), published(hit->normal), std::nullopt};
    if (hit->sweep) {
        const Sweep sweep = state_->workpiece.sweeps()[*hit->sweep];
        touch.made_by = SourceLine{state_->programs[sweep.type.program], sweep.line};
    }
    return touch;
}

Simulation::Simulation(const std::filesystem::path& file) {
    with_public_errors([&] {
        Warnings warnings;
        Progress unwatched;
        Job job = open_job(file);
        if (job.tool_table) add_tool_table(job, load_text(*job.tool_table), warnings);
        PreparedJob work = prepare_job(job, warnings, unwatched);
        state_ = std::make_shared<State>(State{std::move(work), std::move(warnings)});
    });
}

std::vector<Warning> Simulation::warnings() const {
    std::vector<Warning> all;
    for (const Warnings::Entry& entry : state_->warnings.entries())
        all.push_back({published(entry.where), entry.message});
    return all;
}

std::size_t Simulation::move_count() const {
    return state_->work.path.moves.size();
}

SourceLine Simulation::line_of(std::size_t move) const {
    if (move >= move_count())
        throw call_error(fmt::format("there is no move {}; give one below {}", move, move_count()));
    return published(state_->work.path.location_of(move));
}

Part Simulation::cut() const {
    return cut(move_count());
}

Part Simulation::cut(std::size_t moves) const {
    if (moves > move_count())
        throw call_error(
            fmt::format("there are not {} moves; give at most {}", moves, move_count()));
    const PreparedJob& work = state_->work;
    Progress unwatched;
    return Part(
        std::make_shared<Part::State>(Part::State{mill(work, moves, unwatched), work.programs}));
}

void Simulation::engage(const std::function<void(const Engagement&)>& visit, double step,
                        double slice) const {
    require_spacing("step", step);
    require_spacing("slice", slice);
    const PreparedJob& work = state_->work;
    const auto of_task = [&](ContactFinder& finder, MoveRange moves) {
        return engagements_of(finder, work.path, moves, step, slice);
    };
    with_public_errors([&] {
        StationScheduler survey(work, work.blank, step);
        for (std::size_t share = 0; share < survey.shard_count(); ++share) {
            for (const std::vector<Engagement>& run : survey.map(share, Progress(), of_task))
                std::ranges::for_each(run, std::cref(visit));
        }
    });
}

}  // namespace millfield
