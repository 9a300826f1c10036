#pragma once

// How findings are pointed out all over the window.

#include "app/viewer/stage.hpp"
#include "app/window/widgets.hpp"

namespace millfield::window {

[[nodiscard]] ImU32 ink_of(FindingKind kind);
/// Each kind has a shape as well as a colour. A near miss is hollow.
void draw_mark(ImVec2 centre, FindingKind kind, bool near_miss = false);
/// The gravest finding in words, and how many more there are.
[[nodiscard]] std::string cluster_text(const viewer::Review& review, viewer::Cluster cluster);
/// In a strip that spans the job's time. A click on a mark shows its finding.
void draw_time_marks(viewer::Stage& stage, const Area& strip);

}  // namespace millfield::window
