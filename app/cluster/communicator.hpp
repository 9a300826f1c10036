#pragma once

// All of MPI that millfield-mpi uses: messages of a few texts between numbered processes, or ranks.

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/support/progress.hpp"

namespace millfield::cluster {

/// protocol.hpp lists the kinds.
enum class MessageKind : std::uint8_t;

struct Message {
    MessageKind kind{};
    std::vector<std::string> texts{};
};

/// Starts MPI, and sends and receives messages, on one thread at a time. A rank that waits leaves
/// its core to those that work, and throws Cancelled once `progress` is cancelled.
class Communicator {
public:
    explicit Communicator(const Progress& progress);

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] int ranks() const { return ranks_; }
    /// This rank counts among them.
    [[nodiscard]] int ranks_on_this_machine() const { return local_ranks_; }

    void send(int to, const Message& message) const;
    [[nodiscard]] Message receive(int from) const;
    /// A rank whose message has arrived, if there is one.
    [[nodiscard]] static std::optional<int> sender();

    /// Shuts MPI down. It waits for all ranks to do the same.
    static void close();
    /// Ends all ranks at once.
    static void abort(int status);

private:
    const Progress& progress_;
    int rank_ = 0;
    int ranks_ = 1;
    int local_ranks_ = 1;
};

}  // namespace millfield::cluster
