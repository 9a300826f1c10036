#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "io/text/text_file.hpp"

namespace millfield {

/// A text file, with any line at hand at once.
class Listing {
public:
    explicit Listing(const SourceText& file);

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::uint32_t lines() const {
        return static_cast<std::uint32_t>(starts_.size() - 1);
    }
    /// In UTF-8, without its end. Lines count from 1.
    [[nodiscard]] std::string_view line(std::uint32_t number) const;

private:
    std::string name_;
    std::string text_;
    std::vector<std::size_t> starts_{0};
};

}  // namespace millfield
