#pragma once

#include "app/viewer/document.hpp"
#include "simulation/verify.hpp"

namespace millfield::viewer {

/// The findings that share a line or a stretch of time.
struct FindingGroup {
    /// Its index. A collision is graver than a near miss, and then the deeper is.
    std::size_t most_severe = 0;
    std::size_t count = 0;
};

/// A verdict, indexed for the list, the timeline and the program's margin. It never changes.
class VerifyResults {
public:
    VerifyResults(Verdict judged, const Document& document);

    [[nodiscard]] const Verdict& verdict() const { return verdict_; }
    [[nodiscard]] const std::vector<Finding>& findings() const { return findings_; }
    [[nodiscard]] std::size_t count_of(FindingKind kind) const {
        return counts_[static_cast<std::size_t>(kind)];
    }
    /// The first of its kind after `index`, going round the list. There must be one.
    [[nodiscard]] std::size_t next_of(FindingKind kind, std::optional<std::size_t> index) const;
    /// Its count is 0 if the line has none.
    [[nodiscard]] FindingGroup group_on_line(const Location& line) const;
    /// One for each of so many equal parts of the job's time. A finding with no move is in none.
    [[nodiscard]] std::vector<FindingGroup> groups_over_time(std::size_t parts) const;
    /// Of the job's time, from 0 to 1. The finding must have a move.
    [[nodiscard]] double time_fraction_of(std::size_t index) const {
        return time_fractions_[index];
    }

private:
    void add(std::size_t index, FindingGroup& group) const;

    Verdict verdict_;
    std::vector<Finding> findings_;
    std::array<std::size_t, finding_names.size()> counts_{};
    std::vector<double> time_fractions_;
    std::map<std::string, std::map<std::uint32_t, FindingGroup>> lines_;
};

}  // namespace millfield::viewer
