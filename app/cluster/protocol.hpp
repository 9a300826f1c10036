#pragma once

// Rank 0 is the foreman and every other rank a hand. A hand writes first, and waits for the answer
// to each letter:
//
//     hand      ready        texts        texts        failed
//     foreman         share        share        leave          leave
//
// So the foreman can always end the run in order, by answering each hand's next letter with leave.

#include "app/cluster/communicator.hpp"
#include "app/commands/table_export.hpp"

namespace millfield::cluster {

inline constexpr int coordinator_rank = 0;

enum class MessageKind : std::uint8_t {
    /// With its Credentials.
    ready,
    /// Of the share that was last given.
    texts,
    /// With the machine's name and the error.
    failed,
    /// With its number.
    shard,
    leave,
};

/// What a rank says of itself when it has read the job.
struct Fingerprint {
    std::string machine;
    std::string version;
    std::string instruction_set;
    /// Checksums.
    std::string call;
    std::string inputs;

    [[nodiscard]] static Fingerprint of(const Report& report, const Options& options);
    [[nodiscard]] static Fingerprint in(const Message& message);
    [[nodiscard]] Message message() const;
};

[[nodiscard]] std::string machine_name();

/// As many as --threads says, or else this rank's part of its machine.
[[nodiscard]] int threads_of(const Options& options, const Communicator& communicator);

}  // namespace millfield::cluster
