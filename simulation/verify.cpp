#include "simulation/verify.hpp"

#include "core/support/stopwatch.hpp"
#include "io/mesh/solid_file.hpp"

namespace millfield {
namespace {

constexpr double default_part_tolerance = 0.01;

}  // namespace

std::vector<Finding> Verdict::findings() const {
    std::vector<Finding> all = collisions.findings;
    all.insert(all.end(), comparison.findings.begin(), comparison.findings.end());
    return all;
}

void Verdict::forget_excess() {
    std::erase_if(comparison.findings,
                  [](const Finding& finding) { return finding.kind == FindingKind::excess; });
}

std::shared_ptr<const Design> design_of(const Inspection& inspection) {
    if (!inspection.part) return nullptr;
    return std::make_shared<Design>(Design{std::get<Mesh>(stock_of(*inspection.part)),
                                           inspection.tolerance.value_or(default_part_tolerance)});
}

CollisionRules rules_of(const Inspection& inspection) {
    CollisionRules rules;
    rules.graze = inspection.graze.value_or(rules.graze);
    rules.clearance = inspection.clearance.value_or(rules.clearance);
    return rules;
}

Verdict verdict_on(const PreparedJob& work, const Workpiece& part,
                   std::span<const Workpiece> fixtures, const CollisionRules& rules,
                   std::shared_ptr<const Design> design, Progress& progress) {
    Stopwatch watch;
    Verdict verdict{rules,
                    find_collisions({work, work.blank, work.earlier, fixtures}, rules, progress),
                    std::move(design),
                    {}};
    verdict.collisions_s = watch.lap();
    if (!verdict.design) return verdict;
    verdict.comparison = compare(part, verdict.design->mesh, verdict.design->tolerance, progress);
    verdict.comparison_s = watch.lap();
    return verdict;
}

}  // namespace millfield
