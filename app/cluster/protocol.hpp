#pragma once

// The messages of millfield-mpi. Rank 0 is the coordinator and every other rank a worker. A worker
// sends first, and waits for the answer to each message:
//
//     worker         ready         texts         texts         or: failed
//     coordinator          shard         shard         stop                stop
//
// So the coordinator can always end the run in order, by answering each worker's next message with
// stop.

#include <optional>
#include <string>
#include <vector>

#include "app/cluster/communicator.hpp"
#include "app/commands/table_export.hpp"

namespace millfield::cluster {

inline constexpr int coordinator_rank = 0;

enum class MessageKind : std::uint8_t {
    ready,   ///< carries the worker's Fingerprint
    texts,   ///< carries the texts of the shard that the worker was last given
    failed,  ///< carries the machine's name and the error
    shard,   ///< carries the number of the shard to compute
    stop,
};

/// What a rank reports when it has read the job, to prove that it would write the same as rank 0.
struct Fingerprint {
    std::string machine;
    std::string version;
    std::string instruction_set;
    /// Checksums of the arguments, and of all that was read.
    std::string call;
    std::string inputs;

    [[nodiscard]] static Fingerprint of(const TableExport& tables,
                                        const std::vector<std::string>& arguments);
    [[nodiscard]] static Fingerprint in(const Message& message);
    [[nodiscard]] Message message() const;
};

[[nodiscard]] std::string machine_name();

/// How many threads this rank uses: as many as were `requested`, or else its part of its machine.
[[nodiscard]] int threads_of(std::optional<int> requested, const Communicator& communicator);

}  // namespace millfield::cluster
