#include "app/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>

#include "core/diagnostic.hpp"

namespace millfield {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void refuse(const fs::path& path, int error) {
    throw InputError({path.string()}, fmt::format("cannot write the file: {}; choose another place",
                                                  std::generic_category().message(error)));
}

/// A link stays a link, and the file that it leads to is replaced.
fs::path target_of(const fs::path& path) {
    std::error_code error;
    const fs::path target = fs::weakly_canonical(fs::absolute(path), error);
    if (error) refuse(path, error.value());
    return target;
}

/// Returns 0 or the error's number.
int write_new(const fs::path& path, std::string_view contents) {
    std::FILE* file = std::fopen(path.c_str(), "wbx");
    if (file == nullptr) return errno;
    const bool written =
        std::fwrite(contents.data(), 1, contents.size(), file) == contents.size() &&
        std::fflush(file) == 0 && fsync(fileno(file)) == 0;
    const int error = written ? 0 : errno;
    return std::fclose(file) == 0 ? error : errno;
}

}  // namespace

void check_writable(const fs::path& path) {
    const fs::path target = target_of(path);
    if (fs::is_directory(target)) refuse(path, EISDIR);
    if (access(target.parent_path().c_str(), W_OK) != 0) refuse(path, errno);
    if (fs::exists(target) && access(target.c_str(), W_OK) != 0) refuse(path, errno);
}

void write_file(const fs::path& path, std::string_view contents) {
    const fs::path target = target_of(path);
    const fs::path temporary = target.parent_path() / fmt::format(".millfield-{}.tmp", getpid());
    std::error_code ignored;
    fs::remove(temporary, ignored);
    int error = write_new(temporary, contents);
    if (error == 0 && fs::exists(target, ignored)) {
        fs::permissions(temporary, fs::status(target, ignored).permissions(), ignored);
    }
    if (error == 0 && std::rename(temporary.c_str(), target.c_str()) != 0) error = errno;
    if (error == 0) return;
    fs::remove(temporary, ignored);
    refuse(path, error);
}

}  // namespace millfield
