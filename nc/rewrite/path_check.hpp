#pragma once

#include "core/model/feed_plan.hpp"
#include "core/model/toolpath.hpp"

namespace millfield {

/// How far the pieces of a split move may be from it. Four decimals of an inch, in their ends and
/// their centre, come to a little less.
inline constexpr double split_tolerance = 0.005;

/// Throws InputError, at the first old line that is to blame, unless `after` is `before` with the
/// legs and rates of `plan`. The old moves' ends must be kept to a nanometre.
void require_same_path(const Toolpath& before, const FeedPlan& plan, const Toolpath& after);

}  // namespace millfield
