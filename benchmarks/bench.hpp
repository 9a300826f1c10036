#pragma once

#include <functional>
#include <map>

#include "benchmarks/kit/results.hpp"
#include "benchmarks/process.hpp"
#include "simulation/prepared_job.hpp"

namespace millfield::bench {

struct Workload {
    const char* name;
    std::filesystem::path (*write)(const std::filesystem::path&, double);
};

extern const Workload mask, held_mask, short_mask, dome, impeller;

struct Baseline {
    double seconds = 0;
    double removed_mm3 = 0;
};

/// What the parts of one run share: where results go, the jobs, and how a time is taken.
class Bench : public Results {
public:
    /// A quick run has small jobs and one round. It shows that all works, and measures nothing.
    Bench(const std::filesystem::path& folder, bool is_quick);

    [[nodiscard]] bool is_quick() const { return is_quick_; }
    template <class Value>
    [[nodiscard]] Value unless_quick(const Value& full, const Value& quick) const {
        return is_quick_ ? quick : full;
    }
    [[nodiscard]] int rounds() const { return unless_quick(5, 1); }

    /// Writes the job the first time that it is asked for.
    [[nodiscard]] std::filesystem::path job(const Workload& workload, double scale = 1);
    /// One run of millfield-heightmap.
    [[nodiscard]] Baseline map_heights(const Workload& workload);
    /// A place for a file that is no result.
    [[nodiscard]] std::filesystem::path scratch(const std::string& name) const {
        return jobs_ / name;
    }

    /// The least of all rounds.
    [[nodiscard]] double best_s(const std::function<void()>& work) const;
    /// One run of `millfield`.
    Cost run(std::vector<std::string> arguments) const;
    /// The fastest of all rounds.
    [[nodiscard]] Cost best_run(const std::vector<std::string>& arguments) const;
    /// The fastest of all rounds for each of two. They take turns, since a shared host's speed
    /// drifts.
    template <class Yardstick, class Ours>
    [[nodiscard]] auto race(const Yardstick& yardstick, const Ours& ours) const {
        const auto improve = [](auto& best, const auto& next) {
            if (next.seconds < best.seconds) best = next;
        };
        std::pair best{yardstick(), ours()};
        for (int round = 1; round < rounds(); ++round) {
            improve(best.first, yardstick());
            improve(best.second, ours());
        }
        return best;
    }
    /// What the last run printed.
    [[nodiscard]] std::string output() const;

private:
    bool is_quick_;
    std::filesystem::path jobs_;
    std::map<std::string, std::filesystem::path> written_;
};

[[nodiscard]] PreparedJob work_of(const std::filesystem::path& job);
[[nodiscard]] Workpiece part_of(const PreparedJob& work);

[[nodiscard]] inline double megabytes(std::size_t bytes) {
    return static_cast<double>(bytes) / 1e6;
}

}  // namespace millfield::bench
