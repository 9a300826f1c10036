#include "app/reports/verify/finding_text.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "app/charts/ticks.hpp"

namespace millfield {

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
