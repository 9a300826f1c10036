#include "app/cluster/protocol.hpp"

#include <fmt/format.h>
#include <sys/utsname.h>
#include <zlib.h>

#include <algorithm>
#include <thread>

#include "core/support/parallel.hpp"
#include "sdf/bundle.hpp"

namespace millfield::cluster {
namespace {

std::string checksum_of(const std::string& text) {
    const std::vector<Bytef> bytes(text.begin(), text.end());
    return fmt::format("{}:{:x}", bytes.size(), crc32_z(0, bytes.data(), bytes.size()));
}

/// Ranks on unlike machines may well be given their own --threads.
std::string call_of(const Options& options) {
    std::string call;
    for (std::size_t i = 0; i < options.arguments.size(); ++i) {
        const std::string& argument = options.arguments[i];
        if (argument == "--threads") ++i;
        if (!argument.starts_with("--threads")) call += argument + '\n';
    }
    return call;
}

}  // namespace

Fingerprint Fingerprint::of(const Report& report, const Options& options) {
    return {machine_name(), MILLFIELD_VERSION, std::string(simd_target()),
            checksum_of(call_of(options)),
            fmt::format("{}:{}", report.shares, checksum_of(report.inputs()))};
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

int threads_of(const Options& options, const Communicator& communicator) {
    const auto cores = static_cast<int>(std::thread::hardware_concurrency());
    const int part =
        (cores + communicator.ranks_on_this_machine() - 1) / communicator.ranks_on_this_machine();
    return options.threads.value_or(std::clamp(part, 1, thread_count()));
}

}  // namespace millfield::cluster
