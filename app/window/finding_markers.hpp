#pragma once

// How findings are pointed out all over the window.

#include "app/viewer/job_view.hpp"
#include "app/window/widgets.hpp"

namespace millfield::window {

[[nodiscard]] ImU32 ui_colour_of(FindingKind kind);
/// Each kind has a shape as well as a colour. A near miss is hollow.
void draw_marker(ImVec2 centre, FindingKind kind, bool near_miss = false);
/// The gravest finding in words, and how many more there are.
[[nodiscard]] std::string group_text(const viewer::VerifyResults& results,
                                     viewer::FindingGroup group);
/// In a strip that spans the job's time. A click on a mark shows its finding.
void draw_timeline_markers(viewer::JobView& job_view, const Area& strip);

}  // namespace millfield::window
