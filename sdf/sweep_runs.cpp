#include "sdf/sweep_runs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr SweepId most_members = 4;
/// Fewer sweeps than this go down the top of the tree faster than runs can be made of them.
constexpr std::size_t fewest_worth_joining = 8192;
constexpr std::size_t sweeps_per_task = 16384;
/// A run that strays further hides too little. One that may not stray so far is seldom made.
constexpr double stray_per_length = 1.0 / 24;
/// The bounds on a turning sweep hold up to here.
constexpr double widest_run_turn = radians(8);

/// Strays are rounded up to a power of two, so that runs can share a few forms.
constexpr int least_exponent = -20;
constexpr std::uint32_t stray_steps = 40;

/// Upright and slanted, upright and level, or tilted.
enum class Course : std::uint8_t { slanted, level, tilted, count };
constexpr auto courses = static_cast<std::uint32_t>(Course::count);

std::vector<SweepType> forms_for(const std::vector<Profile>& profiles) {
    std::vector<SweepType> types(1);
    for (std::uint32_t profile = 0; profile < profiles.size(); ++profile) {
        for (std::uint32_t i = 0; i < courses * stray_steps; ++i) {
            const auto course = static_cast<Course>(i % courses);
            const auto step = static_cast<int>(i / courses);
            types.push_back(
                {.profile = profile,
                 .kernel = kernel_for(profiles[profile], course == Course::level),
                 .axis_motion =
                     course == Course::tilted ? AxisMotion::turning : AxisMotion::upright,
                 .level = course == Course::level,
                 .chord_error = step == 0 ? 0 : std::ldexp(1.0, least_exponent + step)});
        }
    }
    return types;
}

std::uint32_t form_for(std::uint32_t profile, Course course, double chord_error) {
    const int exponent = static_cast<int>(std::bit_cast<std::uint64_t>(chord_error) >> 52U) - 1022;
    const auto step =
        static_cast<std::uint32_t>(chord_error == 0 ? 0 : std::max(exponent - least_exponent, 1));
    return 1 + courses * (profile * stray_steps + step) + static_cast<std::uint32_t>(course);
}

/// The sweeps after `before`, up to and with `last`.
struct Members {
    SweepId before;
    SweepId last;
};

/// The path crosses every plane square to the chord, and between its knots it is no farther from
/// the chord than they are. So each lies within this distance of the other.
double stray_of_tip(const SweepTable& table, Members run) {
    const Vec3& start = table.knot(run.before).tip;
    const Vec3 chord = table.knot(run.last).tip - start;
    const double inverse_length2 = chord.isZero(0) ? 0 : 1 / chord.squaredNorm();
    double off2 = 0;
    double own = table.type_of(run.last).chord_error;
    for (SweepId id = run.before + 1; id < run.last; ++id) {
        const Vec3 offset = table.knot(id).tip - start;
        const double along = std::clamp(offset.dot(chord) * inverse_length2, 0.0, 1.0);
        off2 = std::max(off2, (offset - along * chord).squaredNorm());
        own = std::max(own, table.type_of(id).chord_error);
    }
    return std::sqrt(off2) + own;
}

/// A bound on how far the members' axes get from the run's great circle, each taken at the time
/// when the run's tip passes it.
double wobble_rad_of(const SweepTable& table, Members run) {
    const Vec3& start = table.knot(run.before).tip;
    const Vec3 chord = table.knot(run.last).tip - start;
    const double inverse_length2 = chord.isZero(0) ? 0 : 1 / chord.squaredNorm();
    const Vec3 turn = table.axis_at(run.last) - table.axis_at(run.before);
    double at_knots2 = 0;
    double between = 0;
    double time = 0;
    for (SweepId id = run.before + 1; id <= run.last; ++id) {
        const double next =
            id == run.last
                ? 1
                : std::clamp((table.knot(id).tip - start).dot(chord) * inverse_length2, 0.0, 1.0);
        const double bends = (table.axis_at(id) - table.axis_at(id - 1)).squaredNorm() +
                             (next - time) * (next - time) * turn.squaredNorm();
        at_knots2 = std::max(
            at_knots2, ((table.axis_at(run.before) + next * turn).normalized() - table.axis_at(id))
                           .squaredNorm());
        between = std::max(between, bends / 7 + table.type_of(id).axis_error_rad);
        time = next;
    }
    // The last term is how far a normalised chord runs ahead of the great circle.
    return std::sqrt(at_knots2) + between + turn.norm() * turn.squaredNorm() / 50;
}

/// Of any point of the tool.
double stray_of(const SweepTable& table, Members run) {
    const Sweep last = table[run.last];
    if (!last.type.is_tilted()) return stray_of_tip(table, run);
    return stray_of_tip(table, run) +
           (last.profile.top + last.profile.radius) * wobble_rad_of(table, run);
}

bool can_join(const SweepTable& table, Members run, double max_length) {
    const SweepType& first = table.type_of(run.before + 1);
    const SweepType& last = table.type_of(run.last);
    return table.is_sweep(run.last) && last.profile == first.profile &&
           last.is_tilted() == first.is_tilted() &&
           (table.knot(run.last).tip - table.knot(run.before).tip).squaredNorm() <=
               max_length * max_length &&
           (!first.is_tilted() ||
            (table.axis_at(run.last) - table.axis_at(run.before)).squaredNorm() <=
                widest_run_turn * widest_run_turn);
}

/// As many as share a profile and fit within the length.
Members longest_run(const SweepTable& table, SweepId first, SweepId end, double max_length) {
    Members run{first - 1, first};
    while (run.last + 1 < std::min(end, first + most_members) &&
           can_join(table, {run.before, run.last + 1}, max_length)) {
        ++run.last;
    }
    return run;
}

/// A knot whose `line` holds the run's last member.
Knot take_run(const SweepTable& table, SweepId first, SweepId end, double max_length) {
    if (!table.is_sweep(first)) return {table.knot(first).tip, first, Knot::no_sweep};
    Members run = longest_run(table, first, end, max_length);
    double chord_error = stray_of(table, run);
    while (run.last > first && chord_error > stray_per_length * max_length) {
        --run.last;
        chord_error = stray_of(table, run);
    }
    bool level = true;
    for (SweepId id = first; id <= run.last; ++id) level = level && table.type_of(id).level;
    const SweepType& type = table.type_of(first);
    const Course course = type.is_tilted() ? Course::tilted
                          : level          ? Course::level
                                           : Course::slanted;
    return {table.knot(run.last).tip, run.last, form_for(type.profile, course, chord_error)};
}

LargeVector<Knot> runs_in(const SweepTable& table, SweepRange range, double max_length) {
    const SweepId first = std::max<SweepId>(range.first, 1);
    const Chunks chunks{range.last - first, sweeps_per_task};
    std::vector<std::vector<Knot>> parts(chunks.count());
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        const auto end = static_cast<SweepId>(first + chunks.end(chunk));
        std::vector<Knot> part;
        part.reserve(sweeps_per_task / 3);
        for (auto id = static_cast<SweepId>(first + chunks.begin(chunk)); id < end;
             id = part.back().line + 1) {
            part.push_back(take_run(table, id, end, max_length));
        }
        parts[chunk] = std::move(part);
    });
    std::vector<std::size_t> starts = {1};
    for (const std::vector<Knot>& part : parts) starts.push_back(starts.back() + part.size());
    LargeVector<Knot> knots(starts.back());
    knots[0] = {table.knot(first - 1).tip, first - 1, Knot::no_sweep};
    parallel_for(parts.size(),
                 [&](std::size_t i) { std::ranges::copy(parts[i], &knots[starts[i]]); });
    return knots;
}

SweepTable table_of_runs(const SweepTable& members, SweepRange range, double max_length) {
    SweepTable::Columns runs;
    runs.knots = runs_in(members, range, max_length);
    runs.profiles = members.columns().profiles;
    runs.types = forms_for(runs.profiles);
    runs.axes.resize(members.columns().axes.empty() ? 0 : runs.knots.size());
    for (std::size_t i = 0; i < runs.axes.size(); ++i)
        runs.axes[i] = members.columns().axes[runs.knots[i].line];
    return SweepTable(std::move(runs));
}

double median_length(const SweepTable& table, SweepRange range) {
    constexpr SweepId samples = 1001;
    std::vector<double> lengths;
    for (SweepId id = range.first; id < range.last;
         id += (range.last - range.first) / samples | 1U) {
        if (table.is_sweep(id)) lengths.push_back((table[id].end - table[id].start).norm());
    }
    std::ranges::sort(lengths);
    return lengths.empty() ? 0 : lengths[lengths.size() / 2];
}

}  // namespace

SweepRuns::SweepRuns(const SweepTable& members, SweepRange range, double max_length)
    : table_(table_of_runs(members, range, max_length)), max_length_(max_length) {}

std::unique_ptr<const SweepRuns> SweepRuns::of(const SweepTable& table, SweepRange range,
                                               double root_side) {
    const std::size_t types = table.columns().profiles.size() * courses * stray_steps;
    if (range.last - range.first < std::max(fewest_worth_joining, types)) return nullptr;
    const double wanted =
        std::max(0.8 * most_members * median_length(table, range), 1e-5 * root_side);
    double max_length = root_side * std::exp2(std::ceil(std::log2(wanted / root_side)));
    std::unique_ptr<const SweepRuns> coarsest;
    for (; range.last - range.first >= fewest_worth_joining && 4 * max_length <= root_side;
         max_length *= most_members) {
        std::unique_ptr<SweepRuns> runs(
            new SweepRuns(coarsest ? coarsest->table_ : table, range, max_length));
        if (3 * runs->table_.all().last > 2 * (range.last - range.first)) break;
        range = runs->table_.all();
        runs->finer_ = std::move(coarsest);
        coarsest = std::move(runs);
    }
    return coarsest;
}

std::vector<SweepId> SweepRuns::members_of(std::span<const SweepId> runs) const {
    std::vector<SweepId> members(most_members * runs.size());
    SweepId* next = members.data();
    for (const SweepId run : runs) {
        const SweepId before = table_.knot(run - 1).line;
        std::iota(next, next + most_members, before + 1);
        next += table_.knot(run).line - before;
    }
    members.resize(next - members.data());
    return members;
}

}  // namespace millfield
