#pragma once

#include "app/viewer/document.hpp"
#include "simulation/verify.hpp"

namespace millfield::viewer {

/// The findings that share a line or a stretch of time.
struct Cluster {
    /// Its index. A collision is graver than a near miss, and then the deeper is.
    std::size_t gravest = 0;
    std::size_t count = 0;
};

/// A verdict, indexed for the list, the timeline and the program's margin. It never changes.
class Review {
public:
    Review(Verdict judged, const Document& document);

    [[nodiscard]] const Verdict& verdict() const { return verdict_; }
    [[nodiscard]] const std::vector<Finding>& findings() const { return findings_; }
    [[nodiscard]] std::size_t count_of(FindingKind kind) const {
        return counts_[static_cast<std::size_t>(kind)];
    }
    /// The first of its kind after `index`, going round the list. There must be one.
    [[nodiscard]] std::size_t next_of(FindingKind kind, std::optional<std::size_t> index) const;
    /// Its count is 0 if the line has none.
    [[nodiscard]] Cluster on_line(const Location& line) const;
    /// One for each of so many equal parts of the job's time. A finding with no move is in none.
    [[nodiscard]] std::vector<Cluster> in_time(std::size_t parts) const;
    /// Of the job's time, from 0 to 1. The finding must have a move.
    [[nodiscard]] double share_of(std::size_t index) const { return shares_[index]; }

private:
    void add(std::size_t index, Cluster& cluster) const;

    Verdict verdict_;
    std::vector<Finding> findings_;
    std::array<std::size_t, finding_names.size()> counts_{};
    std::vector<double> shares_;
    std::map<std::string, std::map<std::uint32_t, Cluster>> lines_;
};

}  // namespace millfield::viewer
