#include "io/output_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <optional>
#include <system_error>
#include <tuple>
#include <utility>

#include "core/support/assert.hpp"
#include "core/support/diagnostic.hpp"
#include "core/support/progress.hpp"
#include "core/support/text.hpp"

namespace millfield {
namespace {

namespace fs = std::filesystem;

/// Linux shows each open descriptor of a process as a link in this folder.
constexpr const char* own_descriptors = "/proc/self/fd";
/// The permissions of a new file, before the umask.
constexpr mode_t new_file_mode = 0666;

[[noreturn]] void refuse_output(const fs::path& path, int error) {
    if (error == EINTR) throw Cancelled();
    const char* advice = error == EPIPE ? "its reader has closed it"
                         : error == ENOSPC || error == EDQUOT
                             ? "free some space, or choose another place"
                             : "choose another place";
    throw InputError({path.string()}, fmt::format("cannot write the file: {}; {}",
                                                  std::generic_category().message(error), advice));
}

/// The status of the file that `path` leads to. Nothing if there is none, and `errno` says why.
std::optional<struct stat> status_of(const fs::path& path) {
    struct stat status{};
    return stat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

/// Whether a resolved path is that of an open descriptor, which is where /dev/stdout leads.
bool is_descriptor(const fs::path& resolved) {
    return resolved.native().starts_with("/proc/") && resolved.parent_path().filename() == "fd";
}

/// The absolute name that `path` leads to, which need not exist. Unlike fs::weakly_canonical, this
/// follows a dangling link, and stops at a descriptor.
fs::path resolve_links(const fs::path& path) {
    // Linux gives up on a chain of links at this length, so a loop ends here too.
    constexpr int max_links = 40;
    std::error_code error;
    fs::path resolved = fs::absolute(path, error);
    for (int links = 0; links < max_links; ++links) {
        const fs::path folder = fs::canonical(resolved.parent_path(), error);
        if (error) break;
        resolved = folder / resolved.filename();
        const fs::path next = fs::read_symlink(resolved, error);
        if (error || is_descriptor(resolved)) break;
        resolved = folder / next;
    }
    return resolved;
}

/// Whether `path` must be written into, since replacing it would cut off whoever reads it.
bool is_stream(const fs::path& path) {
    const std::optional<struct stat> status = status_of(path);
    return status && (!S_ISREG(status->st_mode) || is_descriptor(resolve_links(path)));
}

/// Whether two names lead to one file, or will once it has been made.
bool is_same_file(const fs::path& a, const fs::path& b) {
    const std::optional<struct stat> first = status_of(a);
    const std::optional<struct stat> second = status_of(b);
    if (!first || !second) return resolve_links(a) == resolve_links(b);
    return first->st_dev == second->st_dev && first->st_ino == second->st_ino;
}

/// Returns a descriptor, or -1. One of this process is duplicated, so that the output and whatever
/// else is written there follow each other, and neither overwrites the other.
int open_stream(const fs::path& path) {
    const fs::path resolved = resolve_links(path);
    const std::optional<double> number = parse_number(resolved.filename().string());
    if (number && is_same_file(resolved.parent_path(), own_descriptors))
        return fcntl(static_cast<int>(*number), F_DUPFD_CLOEXEC, 0);
    return open(path.c_str(), O_WRONLY | O_APPEND | O_NOCTTY | O_CLOEXEC);
}

/// Opens a file with no name in `folder`, which vanishes with the process unless it is linked.
/// Returns -1 if the system or the file system has no such files.
int open_unnamed([[maybe_unused]] const fs::path& folder) {
#ifdef O_TMPFILE
    if (status_of(own_descriptors))
        return open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, new_file_mode);
#endif
    return -1;
}

/// Gives an unnamed file a name that is not in use, and returns whether that worked.
bool link_unnamed(int descriptor, const fs::path& name) {
    const std::string source = fmt::format("{}/{}", own_descriptors, descriptor);
    return linkat(AT_FDCWD, source.c_str(), AT_FDCWD, name.c_str(), AT_SYMLINK_FOLLOW) == 0;
}

/// Calls `create` with hidden names in `folder` until it succeeds, and returns that name. Other
/// outputs, of this process or of one on another machine, may be using some of them.
template <class Create>
fs::path create_hidden(const fs::path& folder, const fs::path& output, Create create) {
    for (int attempt = 0;; ++attempt) {
        fs::path name = folder / fmt::format(".millfield-{}-{}.tmp", getpid(), attempt);
        if (create(name)) return name;
        if (errno != EEXIST) refuse_output(output, errno);
    }
}

/// While one exists, a write by this thread to a closed pipe, or past the limit on a file's size,
/// fails with an error. By default either raises a signal that ends the process without a word.
class WriteSignalGuard {
public:
    WriteSignalGuard() {
        sigemptyset(&signals_);
        for (const int signal : {SIGPIPE, SIGXFSZ}) sigaddset(&signals_, signal);
        pthread_sigmask(SIG_BLOCK, &signals_, &previous_);
    }

    ~WriteSignalGuard() {
        const timespec no_wait{};
        sigtimedwait(&signals_, nullptr, &no_wait);
        pthread_sigmask(SIG_SETMASK, &previous_, nullptr);
    }

    WriteSignalGuard(const WriteSignalGuard&) = delete;
    WriteSignalGuard& operator=(const WriteSignalGuard&) = delete;

private:
    sigset_t signals_{};
    sigset_t previous_{};
};

/// Waits until a pipe has room, and returns false if a signal comes first. An inherited descriptor
/// may have been set not to wait by itself.
bool wait_for_room(int descriptor) {
    pollfd wanted{descriptor, POLLOUT, 0};
    return poll(&wanted, 1, -1) >= 0;
}

}  // namespace

void check_writable(const fs::path& path) {
    const std::optional<struct stat> status = status_of(path);
    if (!status && errno != ENOENT) refuse_output(path, errno);
    if (status && S_ISDIR(status->st_mode)) refuse_output(path, EISDIR);
    const fs::path resolved = resolve_links(path);
    if (status && is_descriptor(resolved)) return;
    if (status && access(path.c_str(), W_OK) != 0) refuse_output(path, errno);
    if (!is_stream(path) && access(resolved.parent_path().c_str(), W_OK) != 0)
        refuse_output(path, errno);
}

void check_outputs(Paths outputs, Paths inputs) {
    std::vector<fs::path> taken(inputs.begin(), inputs.end());
    for (const fs::path& output : outputs) {
        check_writable(output);
        for (std::size_t i = 0; i < taken.size(); ++i) {
            if (!is_same_file(output, taken[i])) continue;
            const char* problem = i < inputs.size()
                                      ? "this would overwrite the input"
                                      : "this file is named twice, and would overwrite the output";
            throw InputError({output},
                             fmt::format("{} {}; choose another name", problem, taken[i].string()));
        }
        taken.emplace_back(output);
    }
}

OutputFile::OutputFile(fs::path path, Paths inputs) : path_(std::move(path)) {
    check_outputs({&path_, 1}, inputs);
    if (is_stream(path_)) {
        descriptor_ = open_stream(path_);
        if (descriptor_ < 0) refuse_output(path_, errno);
    } else {
        open_replacement();
    }
}

OutputFile::~OutputFile() {
    if (descriptor_ >= 0) close(descriptor_);
    if (!temporary_.empty()) unlink(temporary_.c_str());
}

void OutputFile::open_replacement() {
    target_ = resolve_links(path_);
    descriptor_ = open_unnamed(target_.parent_path());
    if (descriptor_ < 0) {
        temporary_ = create_hidden(target_.parent_path(), path_, [&](const fs::path& name) {
            descriptor_ =
                open(name.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, new_file_mode);
            return descriptor_ >= 0;
        });
    }
    const std::optional<struct stat> old = status_of(target_);
    if (!old) return;
    // Only root may keep the owner, and some file systems have no permissions, so these may fail.
    if (fchown(descriptor_, old->st_uid, old->st_gid) != 0)
        std::ignore = fchown(descriptor_, static_cast<uid_t>(-1), old->st_gid);
    fchmod(descriptor_, old->st_mode & static_cast<mode_t>(fs::perms::mask));
}

void OutputFile::append(std::string_view contents) {
    MILLFIELD_ASSERT(descriptor_ >= 0);
    const WriteSignalGuard guard;
    while (!contents.empty()) {
        const ssize_t written = write(descriptor_, contents.data(), contents.size());
        if (written >= 0) {
            contents.remove_prefix(written);
        } else if (errno != EAGAIN || !wait_for_room(descriptor_)) {
            refuse_output(path_, errno);
        }
    }
}

void OutputFile::finish() {
    MILLFIELD_ASSERT(descriptor_ >= 0);
    if (!target_.empty()) install_replacement();
    if (close(std::exchange(descriptor_, -1)) != 0) refuse_output(path_, errno);
}

void OutputFile::install_replacement() {
    if (fsync(descriptor_) != 0) refuse_output(path_, errno);
    if (temporary_.empty()) {
        if (link_unnamed(descriptor_, target_)) return;
        // Only rename can replace a file in one step, and it needs a name to start from.
        temporary_ = create_hidden(target_.parent_path(), path_, [&](const fs::path& name) {
            return link_unnamed(descriptor_, name);
        });
    }
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) refuse_output(path_, errno);
    temporary_.clear();
}

void write_file(const fs::path& path, std::string_view contents, Paths inputs) {
    OutputFile file(path, inputs);
    file.append(contents);
    file.finish();
}

}  // namespace millfield
