#include "analysis/comparison/attribution.hpp"

#include <algorithm>
#include <numeric>

#include "core/geometry/box_tree.hpp"
#include "core/support/parallel.hpp"
#include "octree/tracer.hpp"

namespace millfield {
namespace {

constexpr std::size_t findings_per_task = 64;
constexpr std::size_t sweeps_per_box = 32;
/// The moment of a finding is bisected to this fraction of its sweep.
constexpr double time_tolerance = 1e-7;
/// A sweep is held responsible for excess only if it is within this many resolutions of the
/// witness.
constexpr double max_sweep_distance_ratio = 20;

/// The fraction of its move at which a sweep first holds the point, or first comes as near to it as
/// it ever does.
double move_fraction_at(const Sweep& whole, SweepRange move, const Vec3& point) {
    const double level = std::max(field_at(whole, point).value, 0.0) + skin;
    Sweep sweep = whole;
    Span times{0, 1};
    while (times.to - times.from > time_tolerance) {
        sweep.until = std::midpoint(times.from, times.to);
        (field_at(sweep, point, {level, level}).value < level ? times.to : times.from) =
            sweep.until;
    }
    SweepRange parts{sweep.id, sweep.id + 1};
    while (parts.first > move.first && sweep.table.is_sweep(parts.first - 1)) --parts.first;
    while (parts.last < move.last && sweep.table.is_sweep(parts.last)) ++parts.last;
    return (sweep.id - parts.first + times.to) / (parts.last - parts.first);
}

void attribute_to(Finding& finding, const Sweep& sweep) {
    finding.move = sweep.table.move_of(sweep.id);
    finding.program = sweep.type.program;
    finding.line = sweep.line;
    finding.tool = sweep.type.tool;
    if (const std::optional<std::size_t> move = finding.move)
        finding.u = move_fraction_at(sweep, sweep.table.of_moves(*move, *move + 1), finding.point);
}

/// The part's surface, if it lies just beyond the point as seen from the design.
std::optional<Hit> surface_beyond(const DeviationCell& worst, const Mesh& design, Tracer& tracer) {
    const auto& [point, depth] = worst.witness;
    const Vec3 away = (point - design.nearest_to(point).point).normalized();
    const double max_distance = 2 * resolution_at(depth);
    if (worst.is_gouge()) return tracer.first_hit({point, away}, max_distance);
    const std::optional<Hit> hit =
        tracer.first_hit({point + max_distance * away, -away}, max_distance);
    return hit && hit->distance > 0 ? hit : std::nullopt;
}

/// The sweep of the cell that is nearest to the witness, if one is close. This serves in a narrow
/// groove, where the way out of the material is not the way from the design.
std::optional<SweepId> sweep_beside(const DeviationCell& worst, const SweepTable& table) {
    double min_value = max_sweep_distance_ratio * resolution_at(worst.witness.depth);
    std::optional<SweepId> nearest;
    for (const SweepId id : worst.sweeps.ids()) {
        const double value = field_at(table[id], worst.witness.point).value;
        if (value >= min_value - tie_tolerance) continue;
        min_value = value;
        nearest = id;
    }
    return nearest;
}

/// Fills in the finding. Returns true if its point lies amid removed stock, away from any surface,
/// so that only SweepHistory can attribute it.
bool fill_finding(Finding& finding, const DeviationCell& worst, const Workpiece& part,
                  const Mesh& design, Tracer& tracer) {
    finding.kind = worst.is_gouge() ? FindingKind::gouge : FindingKind::excess;
    finding.point = worst.witness.point;
    finding.depth = worst.witness.depth;
    const std::optional<Hit> hit = surface_beyond(worst, design, tracer);
    if (!hit && worst.is_gouge()) return contains(part.stock(), finding.point);
    if (const double depth = hit ? std::abs(design.distance_to(hit->point)) : 0;
        hit && depth > finding.depth) {
        finding.point = hit->point;
        finding.depth = depth;
    }
    if (const std::optional<SweepId> id = hit ? hit->sweep : sweep_beside(worst, part.sweeps()))
        attribute_to(finding, part.sweeps()[*id]);
    return false;
}

/// An index of all sweeps by place. The workpiece forgets which sweep emptied a cell, and this
/// finds it again.
class SweepHistory {
public:
    explicit SweepHistory(const SweepTable& table)
        : table_(table),
          ids_(table.sweeps_in(table.all())),
          runs_{ids_.size(), sweeps_per_box},
          tree_(runs_.count(), [&](std::size_t run) {
              Box box;
              for (const SweepId id : ids_of(run)) box.extend(table[id].bounds());
              return box;
          }) {}

    [[nodiscard]] std::optional<SweepId> first_to_remove(const Vec3& point) const {
        std::vector<std::size_t> nearby_runs;
        tree_.visit_in(Box(point), [&](std::size_t run) {
            nearby_runs.push_back(run);
            return true;
        });
        std::ranges::sort(nearby_runs);
        for (const std::size_t run : nearby_runs) {
            for (const SweepId id : ids_of(run)) {
                if (field_at(table_[id], point, {skin, skin}).value < skin) return id;
            }
        }
        return std::nullopt;
    }

private:
    [[nodiscard]] std::span<const SweepId> ids_of(std::size_t run) const {
        return {ids_.data() + runs_.begin(run), ids_.data() + runs_.end(run)};
    }

    const SweepTable& table_;
    std::vector<SweepId> ids_;
    Chunks runs_;
    BoxTree tree_;
};

}  // namespace

std::vector<Finding> attributed_findings(const std::vector<DeviationCell>& worst,
                                         const Workpiece& part, const Mesh& design) {
    std::vector<Finding> findings(worst.size());
    std::vector<std::uint8_t> needs_history(worst.size());
    const Chunks chunks{worst.size(), findings_per_task};
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        Tracer tracer(part);
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i)
            needs_history[i] = fill_finding(findings[i], worst[i], part, design, tracer) ? 1 : 0;
    });
    if (std::ranges::count(needs_history, 1) == 0) return findings;
    const SweepHistory history(part.sweeps());
    parallel_for(worst.size(), [&](std::size_t i) {
        if (needs_history[i] == 0) return;
        if (const std::optional<SweepId> id = history.first_to_remove(findings[i].point))
            attribute_to(findings[i], part.sweeps()[*id]);
    });
    return findings;
}

}  // namespace millfield
