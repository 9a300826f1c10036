#include "sdf/sweep_runs.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "core/support/parallel.hpp"

namespace millfield {
namespace {

constexpr SweepId max_members = 4;
/// Fewer sweeps than this go down the top of the tree in less time than it takes to join them.
constexpr std::size_t min_sweeps_to_join = 8192;
constexpr std::size_t sweeps_per_task = 16384;
/// The largest chord error of a run, as a fraction of the longest run. With more, runs hide too
/// little, and with less, few can be made.
constexpr double chord_error_per_length = 1.0 / 24;
/// The bounds on a turning sweep, in simd/tilt-inl.hpp, hold up to this angle.
constexpr double max_run_turn_rad = radians(8);
/// The shortest runs may be this many sweeps of median length, before that is rounded up to the
/// side of a cell.
constexpr double members_per_length = 0.8 * max_members;
/// They may also be this fraction of the root's side, which counts where most sweeps have no
/// length.
constexpr double min_length_per_root = 1e-5;

/// Chord errors are rounded up to a power of two, so that runs can share a few types. Step 0 is no
/// error, and step n is 2 to the power of this plus n, in millimetres.
constexpr int min_error_exponent = -20;
constexpr std::uint32_t error_steps = 40;

/// A run is upright and slanted, upright and level, or tilted.
enum class RunKind : std::uint8_t { slanted, level, tilted, count };
constexpr auto run_kinds = static_cast<std::uint32_t>(RunKind::count);

/// A type for each profile, step of chord error and kind of run, after the unused type 0.
std::vector<SweepType> run_types_for(const std::vector<Profile>& profiles) {
    std::vector<SweepType> types(1);
    for (std::uint32_t profile = 0; profile < profiles.size(); ++profile) {
        for (std::uint32_t i = 0; i < run_kinds * error_steps; ++i) {
            const auto kind = static_cast<RunKind>(i % run_kinds);
            const auto step = static_cast<int>(i / run_kinds);
            types.push_back(
                {.profile = profile,
                 .kernel = kernel_for(profiles[profile], kind == RunKind::level),
                 .axis_motion = kind == RunKind::tilted ? AxisMotion::turning : AxisMotion::upright,
                 .level = kind == RunKind::level,
                 .chord_error = step == 0 ? 0 : std::ldexp(1.0, min_error_exponent + step)});
        }
    }
    return types;
}

/// The index in that list of the type whose chord error is the next above `chord_error`.
std::uint32_t run_type_index(std::uint32_t profile, RunKind kind, double chord_error) {
    // This is the exponent that std::frexp gives, read from the bits.
    const int exponent = static_cast<int>(std::bit_cast<std::uint64_t>(chord_error) >> 52U) - 1022;
    const auto step = static_cast<std::uint32_t>(
        chord_error == 0 ? 0 : std::max(exponent - min_error_exponent, 1));
    MILLFIELD_ASSERT(step < error_steps);
    return 1 + run_kinds * (profile * error_steps + step) + static_cast<std::uint32_t>(kind);
}

/// The members of a run: the sweeps after `before`, up to and including `last`.
struct RunMembers {
    SweepId before;
    SweepId last;
};

/// A bound on the distance between the tip's path and the run's chord. The path crosses every plane
/// square to the chord, so the bound holds in both directions.
double tip_chord_error(const SweepTable& table, RunMembers run) {
    const Vec3& start = table.knot(run.before).tip;
    const Vec3 chord = table.knot(run.last).tip - start;
    const double inverse_length2 = chord.isZero(0) ? 0 : 1 / chord.squaredNorm();
    double knot_error2 = 0;
    double member_error = table.type_of(run.last).chord_error;
    for (SweepId id = run.before + 1; id < run.last; ++id) {
        const Vec3 offset = table.knot(id).tip - start;
        const double along = std::clamp(offset.dot(chord) * inverse_length2, 0.0, 1.0);
        knot_error2 = std::max(knot_error2, (offset - along * chord).squaredNorm());
        member_error = std::max(member_error, table.type_of(id).chord_error);
    }
    return std::sqrt(knot_error2) + member_error;
}

/// A bound on how far the members' axes get from the run's great circle, each taken at the time
/// when the run's tip passes it.
double axis_error_rad_of(const SweepTable& table, RunMembers run) {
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

/// The chord error of the whole tool, which for a tilted one includes the effect of its axis error.
double run_chord_error(const SweepTable& table, RunMembers run) {
    const Sweep last = table[run.last];
    if (!last.type.is_tilted()) return tip_chord_error(table, run);
    return tip_chord_error(table, run) +
           (last.profile.top + last.profile.radius) * axis_error_rad_of(table, run);
}

bool can_join(const SweepTable& table, RunMembers run, double max_length) {
    const SweepType& first = table.type_of(run.before + 1);
    const SweepType& last = table.type_of(run.last);
    return table.is_sweep(run.last) && last.profile == first.profile &&
           last.is_tilted() == first.is_tilted() &&
           (table.knot(run.last).tip - table.knot(run.before).tip).squaredNorm() <=
               max_length * max_length &&
           (!first.is_tilted() ||
            (table.axis_at(run.last) - table.axis_at(run.before)).squaredNorm() <=
                max_run_turn_rad * max_run_turn_rad);
}

/// The most sweeps from `first` on that can be joined, whatever their chord error.
RunMembers longest_run(const SweepTable& table, SweepId first, SweepId end, double max_length) {
    RunMembers run{first - 1, first};
    while (run.last + 1 < std::min(end, first + max_members) &&
           can_join(table, {run.before, run.last + 1}, max_length)) {
        ++run.last;
    }
    return run;
}

/// The knot that ends the run from `first` on. Its `line` holds the id of the last member.
Knot take_run(const SweepTable& table, SweepId first, SweepId end, double max_length) {
    if (!table.is_sweep(first)) return {table.knot(first).tip, first, Knot::no_sweep};
    RunMembers run = longest_run(table, first, end, max_length);
    double chord_error = run_chord_error(table, run);
    while (run.last > first && chord_error > chord_error_per_length * max_length) {
        --run.last;
        chord_error = run_chord_error(table, run);
    }
    bool level = true;
    for (SweepId id = first; id <= run.last; ++id) level = level && table.type_of(id).level;
    const SweepType& type = table.type_of(first);
    const RunKind kind = type.is_tilted() ? RunKind::tilted
                         : level          ? RunKind::level
                                          : RunKind::slanted;
    return {table.knot(run.last).tip, run.last, run_type_index(type.profile, kind, chord_error)};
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
    runs.types = run_types_for(runs.profiles);
    runs.axes.resize(members.columns().axes.empty() ? 0 : runs.knots.size());
    for (std::size_t i = 0; i < runs.axes.size(); ++i)
        runs.axes[i] = members.columns().axes[runs.knots[i].line];
    return SweepTable(std::move(runs));
}

/// The median length of a sample of the sweeps.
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
    const std::size_t types = table.columns().profiles.size() * run_kinds * error_steps;
    if (range.last - range.first < std::max(min_sweeps_to_join, types)) return nullptr;
    const double wanted =
        std::max(members_per_length * median_length(table, range), min_length_per_root * root_side);
    double max_length = root_side * std::exp2(std::ceil(std::log2(wanted / root_side)));
    std::unique_ptr<const SweepRuns> coarsest;
    for (; range.last - range.first >= min_sweeps_to_join && 4 * max_length <= root_side;
         max_length *= max_members) {
        std::unique_ptr<SweepRuns> runs(
            new SweepRuns(coarsest ? coarsest->table_ : table, range, max_length));
        // A level pays only if it is at least a third shorter than the one below it.
        if (3 * runs->table_.all().last > 2 * (range.last - range.first)) break;
        range = runs->table_.all();
        runs->finer_ = std::move(coarsest);
        coarsest = std::move(runs);
    }
    return coarsest;
}

std::vector<SweepId> SweepRuns::members_of(std::span<const SweepId> runs) const {
    std::vector<SweepId> members(max_members * runs.size());
    SweepId* next = members.data();
    for (const SweepId run : runs) {
        const SweepId before = table_.knot(run - 1).line;
        MILLFIELD_ASSERT(table_.knot(run).line - before <= max_members);
        std::iota(next, next + max_members, before + 1);
        next += table_.knot(run).line - before;
    }
    members.resize(next - members.data());
    return members;
}

}  // namespace millfield
