#pragma once

// The check that a rewritten program makes the old path at the planned feeds, before it is saved.

#include "core/model/feed_plan.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// Throws InputError, at the first old line that differs, unless `after` is `before` with the
/// segments and feeds of `plan`. The ends of the old moves must be kept to a nanometre.
void require_same_path(const Toolpath& before, const FeedPlan& plan, const Toolpath& after);

}  // namespace millfield
