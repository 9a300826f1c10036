#pragma once

#include <string>
#include <vector>

#include "analysis/feeds/feeds.hpp"
#include "nc/rewrite/rewriter.hpp"

namespace millfield {

/// What `optimize` reports.
struct FeedSummary {
    const Rewriter& rewriter;
    const PlannedFeeds& planned;
    const RewriteResult& rewritten;
    const FeedLimits& limits;
    double before_s = 0;
    double after_s = 0;
    std::vector<std::string> files;
};

/// Names the lines that stay as they are, and those that pass a limit.
void tell_exceptions(const FeedSummary& summary, Warnings& warnings);

[[nodiscard]] std::string as_text(const FeedSummary& summary);
[[nodiscard]] std::string as_json(const FeedSummary& summary);

}  // namespace millfield
