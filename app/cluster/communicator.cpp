#include "app/cluster/communicator.hpp"

#include <mpi.h>

#include <algorithm>
#include <chrono>
#include <span>
#include <thread>

namespace millfield::cluster {
namespace {

/// A message is the sizes of its texts, tagged with its kind, and then the texts in chunks.
constexpr int chunk_tag = 256;
/// MPI counts in ints.
constexpr std::size_t max_chunk_bytes = 1U << 30U;

/// MPI's own waiting keeps a core busy, so a rank sleeps and polls. With a longer interval, ranks
/// idle between shards, which take some 50 ms.
constexpr std::chrono::microseconds poll_interval(200);

/// Completes the transfer that `start` begins. MPI moves data only while both ends test for it, so
/// this does not sleep.
template <class Start>
void transfer(const Progress& progress, const Start& start) {
    MPI_Request request = MPI_REQUEST_NULL;
    start(&request);
    for (int done = 0;; std::this_thread::yield()) {
        MPI_Test(&request, &done, MPI_STATUS_IGNORE);
        if (done != 0) return;
        progress.check();
    }
}

template <class Text, class Move>
void for_each_chunk(Text& text, const Move& move) {
    for (std::size_t at = 0; at < text.size(); at += max_chunk_bytes)
        move(&text[at], static_cast<int>(std::min(text.size() - at, max_chunk_bytes)));
}

std::optional<MPI_Status> arrival_from(int rank) {
    int arrived = 0;
    MPI_Status status{};
    MPI_Iprobe(rank, MPI_ANY_TAG, MPI_COMM_WORLD, &arrived, &status);
    return arrived != 0 ? std::optional(status) : std::nullopt;
}

}  // namespace

Communicator::Communicator(const Progress& progress) : progress_(progress) {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks_);
    MPI_Comm machine = MPI_COMM_NULL;
    MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
    MPI_Comm_size(machine, &local_ranks_);
    MPI_Comm_free(&machine);
}

void Communicator::send(int to, const Message& message) const {
    std::vector<std::uint64_t> sizes(message.texts.size());
    std::ranges::transform(message.texts, sizes.begin(), std::ranges::size);
    transfer(progress_, [&](MPI_Request* request) {
        MPI_Isend(sizes.data(), static_cast<int>(sizes.size()), MPI_UINT64_T, to,
                  static_cast<int>(message.kind), MPI_COMM_WORLD, request);
    });
    for (const std::string& text : message.texts) {
        for_each_chunk(text, [&](const char* chunk, int bytes) {
            transfer(progress_, [&](MPI_Request* request) {
                MPI_Isend(chunk, bytes, MPI_BYTE, to, chunk_tag, MPI_COMM_WORLD, request);
            });
        });
    }
}

Message Communicator::receive(int from) const {
    std::optional<MPI_Status> head = arrival_from(from);
    for (; !head; head = arrival_from(from)) {
        progress_.check();
        std::this_thread::sleep_for(poll_interval);
    }
    int count = 0;
    MPI_Get_count(&*head, MPI_UINT64_T, &count);
    std::vector<std::uint64_t> sizes(count);
    MPI_Recv(sizes.data(), count, MPI_UINT64_T, from, head->MPI_TAG, MPI_COMM_WORLD,
             MPI_STATUS_IGNORE);
    Message message{static_cast<MessageKind>(head->MPI_TAG)};
    for (const std::uint64_t size : sizes) {
        for_each_chunk(message.texts.emplace_back(size, '\0'), [&](char* chunk, int bytes) {
            transfer(progress_, [&](MPI_Request* request) {
                MPI_Irecv(chunk, bytes, MPI_BYTE, from, chunk_tag, MPI_COMM_WORLD, request);
            });
        });
    }
    return message;
}

std::optional<int> Communicator::sender() {
    const std::optional<MPI_Status> head = arrival_from(MPI_ANY_SOURCE);
    return head ? std::optional(head->MPI_SOURCE) : std::nullopt;
}

void Communicator::close() {
    MPI_Finalize();
}

void Communicator::abort(int status) {
    MPI_Abort(MPI_COMM_WORLD, status);
}

}  // namespace millfield::cluster
