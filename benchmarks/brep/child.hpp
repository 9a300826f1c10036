#pragma once

// Work in a process of its own, which may crash or never end.

#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <vector>

namespace millfield::brep {

enum class Ending : std::uint8_t { finished, failed, crashed, timed_out };

[[nodiscard]] const char* name_of(Ending ending);

/// What has been used since the meter was made. CPU time is that of the caller's thread.
class Meter {
public:
    [[nodiscard]] double cpu_s() const { return cpu_now_s() - cpu_s_; }
    [[nodiscard]] double wall_s() const { return wall_now_s() - wall_s_; }
    /// How far its peak resident size has risen.
    [[nodiscard]] double peak_mb() const { return peak_now_mb() - peak_mb_; }

private:
    static double cpu_now_s();
    static double wall_now_s();
    static double peak_now_mb();

    double cpu_s_ = cpu_now_s();
    double wall_s_ = wall_now_s();
    double peak_mb_ = peak_now_mb();
};

using SendBytes = std::function<void(const void*, std::size_t)>;

/// Forks, so the caller must have one thread. `limit_s` is of CPU time, and is rounded up.
/// All that `work` sends before it ends, in whatever way, is appended to `received`.
[[nodiscard]] Ending run_child(double limit_s, const std::function<void(const SendBytes&)>& work,
                               std::string& received);

template <class Record>
struct Outcome {
    std::vector<Record> records;
    Ending ending = Ending::finished;
};

/// The same for work that is given a function to send records with.
template <class Record, class Work>
    requires std::is_trivially_copyable_v<Record>
[[nodiscard]] Outcome<Record> run_apart(double limit_s, const Work& work) {
    std::string bytes;
    const auto send_records = [&](const SendBytes& send) {
        work([&](const Record& record) { send(&record, sizeof record); });
    };
    const Ending ending = run_child(limit_s, send_records, bytes);
    std::vector<Record> records(bytes.size() / sizeof(Record));
    for (std::size_t i = 0; i < records.size(); ++i)
        std::memcpy(&records[i], &bytes[i * sizeof(Record)], sizeof(Record));
    return {std::move(records), ending};
}

}  // namespace millfield::brep
