#include "app/cluster/protocol.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <sys/utsname.h>
#include <zlib.h>

#include <algorithm>
#include <thread>

#include "app/cli/command_line.hpp"
#include "core/support/parallel.hpp"
#include "sdf/bundle.hpp"

namespace millfield::cluster {
namespace {

std::string checksum_of(const std::string& text) {
    const std::vector<Bytef> bytes(text.begin(), text.end());
    return fmt::format("{}:{:x}", bytes.size(), crc32_z(0, bytes.data(), bytes.size()));
}

}  // namespace

Fingerprint Fingerprint::of(const TableExport& tables, const std::vector<std::string>& arguments) {
    return {machine_name(), MILLFIELD_VERSION, std::string(simd_target()),
            checksum_of(fmt::format("{}", fmt::join(without_threads(arguments), "\n"))),
            fmt::format("{}:{}", tables.shard_count, checksum_of(tables.input_data()))};
}

Fingerprint Fingerprint::in(const Message& message) {
    const std::vector<std::string>& texts = message.texts;
    return {texts.at(0), texts.at(1), texts.at(2), texts.at(3), texts.at(4)};
}

Message Fingerprint::message() const {
    return {MessageKind::ready, {machine, version, instruction_set, call, inputs}};
}

std::string machine_name() {
    utsname names{};
    uname(&names);
    return static_cast<const char*>(names.nodename);
}

int threads_of(std::optional<int> requested, const Communicator& communicator) {
    const auto cores = static_cast<int>(std::thread::hardware_concurrency());
    const int part =
        (cores + communicator.ranks_on_this_machine() - 1) / communicator.ranks_on_this_machine();
    return requested.value_or(std::clamp(part, 1, thread_count()));
}

}  // namespace millfield::cluster
