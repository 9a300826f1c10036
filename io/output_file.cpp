#include "io/output_file.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

#include "core/support/diagnostic.hpp"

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

/// Also through symbolic and hard links, and for files that are still to be made.
bool is_same_file(const fs::path& a, const fs::path& b) {
    std::error_code error;
    return fs::equivalent(a, b, error) ||
           fs::weakly_canonical(fs::absolute(a), error) == fs::weakly_canonical(fs::absolute(b));
}

}  // namespace

void check_writable(const fs::path& path) {
    const fs::path target = target_of(path);
    if (fs::is_directory(target)) refuse(path, EISDIR);
    if (access(target.parent_path().c_str(), W_OK) != 0) refuse(path, errno);
    if (fs::exists(target) && access(target.c_str(), W_OK) != 0) refuse(path, errno);
}

void check_outputs(Paths outputs, Paths inputs) {
    std::vector<fs::path> taken(inputs.begin(), inputs.end());
    for (const fs::path& output : outputs) {
        check_writable(output);

        for (std::size_t i = 0; i < taken.size(); ++i) {
            if (!is_same_file(output, taken[i])) continue;
            throw InputError(
                {output}, fmt::format("this would overwrite the {} {}; choose another name",
                                      i < inputs.size() ? "input" : "output", taken[i].string()));
        }
        taken.emplace_back(output);
    }
}

OutputFile::OutputFile(fs::path path, Paths inputs)
    : path_(std::move(path)), target_(target_of(path_)) {
    check_outputs({&path_, 1}, inputs);
    // Other files of this process, and others that share the folder, may be in the making.
    for (int attempt = 0; file_ == nullptr; ++attempt) {
        temporary_ = target_.parent_path() / fmt::format(".millfield-{}-{}.tmp", getpid(), attempt);
        file_ = std::fopen(temporary_.c_str(), "wbx");
        if (file_ == nullptr && errno != EEXIST) refuse(path_, errno);
    }
}

OutputFile::~OutputFile() {
    if (file_ != nullptr) std::fclose(file_);
    std::error_code ignored;
    if (!temporary_.empty()) fs::remove(temporary_, ignored);
}

void OutputFile::append(std::string_view contents) {
    if (std::fwrite(contents.data(), 1, contents.size(), file_) != contents.size())
        refuse(path_, errno);
}

void OutputFile::finish() {
    if (std::fflush(file_) != 0 || fsync(fileno(file_)) != 0) refuse(path_, errno);
    if (std::fclose(std::exchange(file_, nullptr)) != 0) refuse(path_, errno);
    std::error_code ignored;
    if (fs::exists(target_, ignored))
        fs::permissions(temporary_, fs::status(target_, ignored).permissions(), ignored);
    if (std::rename(temporary_.c_str(), target_.c_str()) != 0) refuse(path_, errno);
    temporary_.clear();
}

void write_file(const fs::path& path, std::string_view contents, Paths inputs) {
    OutputFile file(path, inputs);
    file.append(contents);
    file.finish();
}

}  // namespace millfield
