#include "benchmarks/brep/child_process.hpp"

#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <Standard_Failure.hxx>
#include <array>
#include <chrono>
#include <cmath>
#include <csignal>
#include <ctime>
#include <system_error>

namespace millfield::brep {
namespace {

/// A child that is blocked uses no CPU time, so it is also ended once this many times its limit has
/// passed on the wall clock.
constexpr unsigned wall_limit_factor = 20;

void check_call(bool succeeded, const char* call) {
    if (!succeeded) throw std::system_error(errno, std::generic_category(), call);
}

[[noreturn]] void child_main(double limit_s, int pipe_end,
                             const std::function<void(const SendBytes&)>& work) {
    try {
        const auto seconds = static_cast<unsigned>(std::ceil(limit_s));
        const rlimit cpu{seconds, seconds + 1};
        const rlimit core{0, 0};
        check_call(setrlimit(RLIMIT_CPU, &cpu) == 0 && setrlimit(RLIMIT_CORE, &core) == 0,
                   "setrlimit");
        alarm(wall_limit_factor * seconds);
        work([&](const void* bytes, std::size_t size) {
            check_call(write(pipe_end, bytes, size) == static_cast<ssize_t>(size), "write");
        });
        _exit(0);
    } catch (const Standard_Failure& failure) {
        fmt::print(stderr, "{}: {}\n", failure.DynamicType()->Name(), failure.GetMessageString());
    } catch (const std::exception& error) {
        fmt::print(stderr, "{}\n", error.what());
    }
    _exit(1);
}

ExitKind exit_kind_of(int status) {
    if (WIFEXITED(status)) return WEXITSTATUS(status) == 0 ? ExitKind::finished : ExitKind::failed;
    const bool is_late = WTERMSIG(status) == SIGXCPU || WTERMSIG(status) == SIGALRM;
    return is_late ? ExitKind::timed_out : ExitKind::crashed;
}

}  // namespace

const char* name_of(ExitKind exit) {
    constexpr std::array names{"finished", "raised an error", "crashed", "timed out"};
    return names.at(static_cast<std::size_t>(exit));
}

double ResourceMeter::cpu_now_s() {
    // Under a limit of CPU time, Linux advances the process's clock only at each tick.
    timespec now{};
    check_call(clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now) == 0, "clock_gettime");
    return static_cast<double>(now.tv_sec) + static_cast<double>(now.tv_nsec) / 1e9;
}

double ResourceMeter::wall_now_s() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch())
        .count();
}

double ResourceMeter::peak_now_mb() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    return static_cast<double>(usage.ru_maxrss) * 1024 / 1e6;
}

ExitKind run_in_child_untyped(double limit_s, const std::function<void(const SendBytes&)>& work,
                              std::string& received) {
    // Freed pages that stayed resident would hide the child's growth.
    malloc_trim(0);
    std::array<int, 2> ends{};
    check_call(pipe(ends.data()) == 0, "pipe");
    const pid_t child = fork();
    check_call(child >= 0, "fork");
    if (child == 0) {
        close(ends[0]);
        child_main(limit_s, ends[1], work);
    }
    close(ends[1]);
    std::array<char, 4096> buffer{};
    for (ssize_t size = 0; (size = read(ends[0], buffer.data(), buffer.size())) > 0;)
        received.append(buffer.data(), size);
    close(ends[0]);
    int status = 0;
    check_call(waitpid(child, &status, 0) == child, "waitpid");
    return exit_kind_of(status);
}

}  // namespace millfield::brep
