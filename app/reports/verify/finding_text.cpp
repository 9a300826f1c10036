#include "app/reports/verify/finding_text.hpp"

#include <fmt/core.h>

#include <map>

#include "app/charts/ticks.hpp"
#include "simulation/verify.hpp"

namespace millfield {
namespace {

/// A step over or a lift between two passes is this long, and does not end a crash.
constexpr std::size_t most_moves_between = 3;
/// Later ones mostly follow from these.
constexpr std::size_t most_listed_of_a_kind = 20;

auto likeness_of(const Finding& finding) {
    return std::tuple(finding.kind, finding.near_miss, finding.program, finding.tool,
                      finding.fixture);
}

void absorb(Incident& incident, const Finding& finding) {
    if (finding.depth > incident.worst.depth) incident.worst = finding;
    ++incident.findings;
    incident.first_line = std::min(incident.first_line, finding.line);
    incident.last_line = std::max(incident.last_line, finding.line);
}

std::vector<Incident> folded(std::span<const Finding> findings) {
    struct Latest {
        std::size_t incident;
        std::size_t move;
    };
    std::map<decltype(likeness_of({})), Latest> latest;
    std::vector<Incident> incidents;
    for (const Finding& finding : findings) {
        const std::size_t move = finding.move.value_or(0);
        const auto [like, is_first] = latest.try_emplace(likeness_of(finding));
        if (is_first || is_deviation(finding) ||
            move > like->second.move + most_moves_between + 1) {
            like->second.incident = incidents.size();
            incidents.push_back({finding, 1, finding.line, finding.line});
        } else {
            absorb(incidents[like->second.incident], finding);
        }
        like->second.move = move;
    }
    return incidents;
}

}  // namespace

IncidentList list_incidents(std::span<const Finding> findings) {
    struct Sort {
        const Incident* deepest = nullptr;
        std::size_t seen = 0;
    };
    std::map<std::pair<FindingKind, bool>, Sort> sorts;
    const auto sort_of = [&](const Incident& incident) -> Sort& {
        return sorts[{incident.worst.kind, incident.worst.near_miss}];
    };
    const std::vector<Incident> incidents = folded(findings);
    for (const Incident& incident : incidents) {
        const Incident*& deepest = sort_of(incident).deepest;
        if (deepest == nullptr || incident.worst.depth > deepest->worst.depth) deepest = &incident;
    }
    IncidentList digest;
    for (const Incident& incident : incidents) {
        Sort& sort = sort_of(incident);
        if (++sort.seen <= most_listed_of_a_kind || &incident == sort.deepest) {
            digest.listed.push_back(incident);
        } else {
            digest.unlisted += incident.findings;
        }
    }
    return digest;
}

Location location_of(const Finding& finding, std::span<const std::string> programs) {
    return finding.line == 0 ? Location() : Location{programs[finding.program], finding.line};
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
        case FindingKind::spindle_off: return "Cut with the spindle stopped";
        case FindingKind::gouge: return "Gouge";
        case FindingKind::excess: break;
    }
    return "Excess material";
}

std::string measure_of(const Finding& finding) {
    const char* sense = finding.near_miss                     ? "clear"
                        : finding.kind == FindingKind::excess ? "thick"
                                                              : "deep";
    return fmt::format("{:.3f} mm {}", std::abs(finding.depth), sense);
}

std::string place_of(const Finding& finding) {
    return fmt::format("X{} Y{} Z{}", fixed_text(finding.point.x(), 3),
                       fixed_text(finding.point.y(), 3), fixed_text(finding.point.z(), 3));
}

std::string extent_of(const Incident& incident) {
    if (incident.findings == 1) return "";
    if (incident.first_line == incident.last_line)
        return fmt::format("worst of {} moves on this line", incident.findings);
    return fmt::format("worst of {} moves on lines {} to {}", incident.findings,
                       incident.first_line, incident.last_line);
}

std::string sentence_of(const Incident& incident) {
    const Finding& worst = incident.worst;
    std::string title = title_of(worst);
    title[0] = static_cast<char>(title[0] - 'A' + 'a');
    const std::string extent = extent_of(incident);
    return fmt::format("{}{}, {} at {}, {}{}", worst.near_miss ? "near miss: " : "", title,
                       measure_of(worst), place_of(worst),
                       worst.line == 0 ? "on uncut stock" : fmt::format("with T{}", worst.tool),
                       extent.empty() ? "" : " (" + extent + ")");
}

}  // namespace millfield
