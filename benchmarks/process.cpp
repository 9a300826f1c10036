#include "benchmarks/process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "core/support/stopwatch.hpp"

namespace millfield::bench {

ProcessCost run_process(std::vector<std::string> words, const std::filesystem::path& output,
                        unsigned limit_s) {
    std::vector<char*> arguments(words.size() + 1);
    for (std::size_t i = 0; i < words.size(); ++i) arguments[i] = words[i].data();
    // After fork, a child's peak memory starts from its parent's present size, which malloc_trim
    // lowers. After posix_spawn it would start from the parent's peak.
    malloc_trim(0);
    Stopwatch watch;
    const pid_t child = fork();
    if (child == 0) {
        alarm(limit_s);
        if (dup2(creat(output.c_str(), 0644), STDOUT_FILENO) >= 0)
            execv(arguments[0], arguments.data());
        _exit(127);
    }
    int status = 0;
    rusage usage{};
    const bool has_ended = child > 0 && wait4(child, &status, 0, &usage) == child;
    const bool was_stopped = WIFSIGNALED(status) && WTERMSIG(status) == SIGALRM;
    if (!has_ended || (!was_stopped && (!WIFEXITED(status) || WEXITSTATUS(status) > 1))) {
        throw std::runtime_error(fmt::format("this failed: {}", fmt::join(words, " ")));
    }
    return {watch.lap(), static_cast<double>(usage.ru_maxrss) * 1024 / 1e6, was_stopped};
}

}  // namespace millfield::bench
