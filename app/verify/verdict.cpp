#include "app/verify/verdict.hpp"

#include <fmt/core.h>

#include "nc/job/stl_file.hpp"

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

Verdict verdict_on(const Work& work, const Workpiece& part, std::span<const Workpiece> fixtures,
                   const CollisionRules& rules, std::shared_ptr<const Design> design,
                   Progress& progress) {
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

std::string title_of(const Finding& finding) {
    static constexpr std::array parts = {"Flutes", "Shank", "Holder"};
    const bool near = finding.near_miss;
    switch (finding.kind) {
        case FindingKind::rapid: return near ? "Rapid near material" : "Rapid through material";
        case FindingKind::shank: return near ? "Shank near material" : "Shank in material";
        case FindingKind::holder: return near ? "Holder near material" : "Holder in material";
        case FindingKind::fixture:
            return fmt::format("{} {} fixture {}", parts[static_cast<std::size_t>(finding.part)],
                               near ? "near" : "in", finding.fixture + 1);
        case FindingKind::spindle_off:
            return near ? "Stopped tool near material" : "Cut with the spindle stopped";
        case FindingKind::gouge: return "Gouge";
        case FindingKind::excess: break;
    }
    return "Excess material";
}

}  // namespace millfield
