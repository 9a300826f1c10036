#pragma once

// Runs work in a child process, so that a crash or a hang is a result like any other.

#include <cstdint>
#include <cstring>
#include <functional>
#include <string>
#include <vector>

namespace millfield::brep {

enum class ExitKind : std::uint8_t { finished, failed, crashed, timed_out };

[[nodiscard]] const char* name_of(ExitKind exit);

/// Measures the time and memory that are used from its construction on. CPU time is that of the
/// caller's thread.
class ResourceMeter {
public:
    [[nodiscard]] double cpu_s() const { return cpu_now_s() - cpu_s_; }
    [[nodiscard]] double wall_s() const { return wall_now_s() - wall_s_; }
    /// How far the process's peak resident size has risen.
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

/// Runs `work` in a forked process, so the caller must have only one thread. `limit_s` is a limit
/// on CPU time, and is rounded up. All bytes that `work` sends are appended to `received`, even if
/// it then crashes or times out.
[[nodiscard]] ExitKind run_in_child_untyped(double limit_s,
                                            const std::function<void(const SendBytes&)>& work,
                                            std::string& received);

/// The records that a child process sent, and how it ended.
template <class Record>
struct ChildResult {
    std::vector<Record> records;
    ExitKind exit = ExitKind::finished;
};

/// Like `run_in_child_untyped`, but `work` is given a function that sends one Record.
template <class Record, class Work>
    requires std::is_trivially_copyable_v<Record>
[[nodiscard]] ChildResult<Record> run_in_child(double limit_s, const Work& work) {
    std::string bytes;
    const auto send_records = [&](const SendBytes& send) {
        work([&](const Record& record) { send(&record, sizeof record); });
    };
    const ExitKind exit = run_in_child_untyped(limit_s, send_records, bytes);
    std::vector<Record> records(bytes.size() / sizeof(Record));
    for (std::size_t i = 0; i < records.size(); ++i)
        std::memcpy(&records[i], &bytes[i * sizeof(Record)], sizeof(Record));
    return {std::move(records), exit};
}

}  // namespace millfield::brep
