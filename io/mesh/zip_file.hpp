#pragma once

#include <memory>
#include <string>
#include <string_view>

struct zip;

namespace millfield {

/// A zip archive in memory. It throws ParseError.
class ZipFile {
public:
    /// `bytes` must outlive it. No more than `most_bytes` are unpacked in all.
    ZipFile(std::string_view bytes, std::size_t most_bytes);

    /// The case of the name does not matter.
    [[nodiscard]] std::string unpack(const std::string& name);

private:
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    std::size_t most_bytes_;
    std::size_t unpacked_ = 0;
};

}  // namespace millfield
