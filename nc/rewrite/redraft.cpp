#include "nc/rewrite/redraft.hpp"

#include <fmt/core.h>

#include <cmath>

namespace millfield {

TextEdit Script::replacing(std::string_view old, std::string text) const {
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
