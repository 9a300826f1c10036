#pragma once

// Rank 0 is the foreman and every other rank a hand. A hand writes first, and waits for the answer
// to each letter:
//
//     hand      ready        texts        texts        failed
//     foreman         share        share        leave          leave
//
// So the foreman can always end the run in order, by answering each hand's next letter with leave.

#include "app/cluster/post.hpp"
#include "app/commands/report.hpp"

namespace millfield::cluster {

inline constexpr int foreman_rank = 0;

enum class Subject : std::uint8_t {
    /// With its Credentials.
    ready,
    /// Of the share that was last given.
    texts,
    /// With the machine's name and the error.
    failed,
    /// With its number.
    share,
    leave,
};

/// What a rank says of itself when it has read the job.
struct Credentials {
    std::string machine;
    std::string version;
    std::string instruction_set;
    /// Checksums.
    std::string call;
    std::string inputs;

    [[nodiscard]] static Credentials of(const Report& report, const Options& options);
    [[nodiscard]] static Credentials in(const Letter& letter);
    [[nodiscard]] Letter letter() const;
};

[[nodiscard]] std::string machine_name();

/// As many as --threads says, or else this rank's part of its machine.
[[nodiscard]] int threads_of(const Options& options, const Post& post);

}  // namespace millfield::cluster
