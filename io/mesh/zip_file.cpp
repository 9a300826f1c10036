#include "io/mesh/zip_file.hpp"

#include <zip.h>

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield {

ZipFile::ZipFile(std::string_view bytes, std::size_t most_bytes)
    : archive_(nullptr, zip_discard), most_bytes_(most_bytes) {
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
    if (source != nullptr) archive_.reset(zip_open_from_source(source, ZIP_RDONLY, nullptr));
    if (archive_) return;
    zip_source_free(source);
    throw ParseError("it is not a zip archive, or it is cut short");
}

std::string ZipFile::unpack(const std::string& name) {
    zip_stat_t status;
    if (zip_stat(archive_.get(), name.c_str(), ZIP_FL_NOCASE, &status) != 0)
        throw ParseError("it holds no {}", quote(name));
    if (status.size > most_bytes_ - unpacked_)
        throw ParseError("it unpacks to more than {} MB, which is the limit",
                         most_bytes_ / 1'000'000);
    unpacked_ += status.size;
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen_index(archive_.get(), status.index, 0), zip_fclose);
    if (!file)
        throw ParseError("{} cannot be unpacked: {}", quote(name), zip_strerror(archive_.get()));
    std::string bytes(status.size, '\0');
    // The checksum is tested only by a read at the end, which also finds a size that was untrue.
    char more = 0;
    if (std::cmp_not_equal(zip_fread(file.get(), bytes.data(), bytes.size()), bytes.size()) ||
        zip_fread(file.get(), &more, 1) != 0)
        throw ParseError("{} is damaged", quote(name));
    return bytes;
}

}  // namespace millfield
