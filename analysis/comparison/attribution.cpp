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

/// The share of its move at which the sweep first comes as near to the point as it ever does, or
/// first holds it.
double share_at(const Sweep& whole, SweepRange move, const Vec3& point) {
    const double level = std::max(field_at(whole, point).value, 0.0) + skin;
    Sweep sweep = whole;
    Span times{0, 1};
    while (times.to - times.from > 1e-7) {
        sweep.until = std::midpoint(times.from, times.to);
        (field_at(sweep, point, {level, level}).value < level ? times.to : times.from) =
            sweep.until;
    }
    SweepRange parts{sweep.id, sweep.id + 1};
    while (parts.first > move.first && sweep.table.is_sweep(parts.first - 1)) --parts.first;
    while (parts.last < move.last && sweep.table.is_sweep(parts.last)) ++parts.last;
    return (sweep.id - parts.first + times.to) / (parts.last - parts.first);
}

void charge(Finding& finding, const Sweep& sweep) {
    finding.move = sweep.table.move_of(sweep.id);
    finding.program = sweep.type.program;
    finding.line = sweep.line;
    finding.tool = sweep.type.tool;
    if (const std::optional<std::size_t> move = finding.move)
        finding.u = share_at(sweep, sweep.table.of_moves(*move, *move + 1), finding.point);
}

/// The part's surface, if it lies just beyond the point as seen from the design.
std::optional<Hit> surface_beyond(const FaultCell& worst, const Mesh& design, Tracer& tracer) {
    const auto& [point, depth] = worst.witness;
    const Vec3 away = (point - design.nearest_to(point).point).normalized();
    const double reach = 2 * margin_at(depth);
    if (worst.is_gouge()) return tracer.first_hit({point, away}, reach);
    const std::optional<Hit> hit = tracer.first_hit({point + reach * away, -away}, reach);
    return hit && hit->distance > 0 ? hit : std::nullopt;
}

/// In a narrow groove the way out of the material is not the way from the design.
std::optional<SweepId> sweep_beside(const FaultCell& worst, const SweepTable& table) {
    double least = 20 * margin_at(worst.witness.depth);
    std::optional<SweepId> nearest;
    for (const SweepId id : worst.sweeps.ids()) {
        const double value = field_at(table[id], worst.witness.point).value;
        if (value >= least - tie_tolerance) continue;
        least = value;
        nearest = id;
    }
    return nearest;
}

/// Returns whether the point lies amid removed stock, and is still to be charged.
bool describe(Finding& finding, const FaultCell& worst, const Workpiece& part, const Mesh& design,
              Tracer& tracer) {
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
        charge(finding, part.sweeps()[*id]);
    return false;
}

/// The workpiece forgets which sweep emptied a cell, so this looks through them all.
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
        std::vector<std::size_t> near;
        tree_.visit_in(Box(point), [&](std::size_t run) {
            near.push_back(run);
            return true;
        });
        std::ranges::sort(near);
        for (const std::size_t run : near) {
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

std::vector<Finding> blamed(const std::vector<FaultCell>& worst, const Workpiece& part,
                            const Mesh& design) {
    std::vector<Finding> findings(worst.size());
    std::vector<std::uint8_t> amid_air(worst.size());
    const Chunks chunks{worst.size(), findings_per_task};
    parallel_for(chunks.count(), [&](std::size_t chunk) {
        Tracer tracer(part);
        for (std::size_t i = chunks.begin(chunk); i < chunks.end(chunk); ++i)
            amid_air[i] = describe(findings[i], worst[i], part, design, tracer) ? 1 : 0;
    });
    if (std::ranges::count(amid_air, 1) == 0) return findings;
    const SweepHistory history(part.sweeps());
    parallel_for(worst.size(), [&](std::size_t i) {
        if (amid_air[i] == 0) return;
        if (const std::optional<SweepId> id = history.first_to_remove(findings[i].point))
            charge(findings[i], part.sweeps()[*id]);
    });
    return findings;
}

}  // namespace millfield
