#include "nc/feeds/redraft.hpp"

#include <fmt/core.h>

#include <cmath>

namespace millfield {

Script::Script(const std::string& name, std::string_view bytes)
    : bytes_(bytes), file_(TextFile::of_bytes(name, bytes)), starts_{0} {
    const std::string_view text = file_.text();
    while (starts_.back() < text.size())
        starts_.push_back(static_cast<std::uint32_t>(text.find('\n', starts_.back()) + 1));
}

std::string_view Script::line(std::uint32_t number) const {
    std::string_view text =
        file_.text().substr(starts_[number - 1], starts_[number] - starts_[number - 1] - 1);
    while (text.starts_with('\r')) text.remove_prefix(1);
    while (text.ends_with('\r')) text.remove_suffix(1);
    return text;
}

Splice Script::replacing(std::string_view old, std::string text) const {
    return {static_cast<std::size_t>(old.data() - file_.text().data()), old.size(),
            std::move(text)};
}

std::string decimal_text(double value, int decimals) {
    std::string text = fmt::format("{:#.{}f}", value, decimals);
    text.erase(text.find_last_not_of('0') + 1);
    return text == "-0." ? "0." : text;
}

std::string feed_text(double feed) {
    // Enough to give a program's own feed back, and no more than a control's word holds.
    constexpr int digits = 8;
    const int whole_digits = static_cast<int>(std::floor(std::log10(feed))) + 1;
    return decimal_text(feed, std::max(digits - whole_digits, 0));
}

}  // namespace millfield
