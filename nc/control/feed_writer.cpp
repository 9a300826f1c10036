#include "nc/control/feed_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/support/assert.hpp"

namespace millfield {

TextEdit replacement(const SourceText& source, std::string_view old, std::string text) {
    const auto at = static_cast<std::size_t>(old.data() - source.text().data());
    MILLFIELD_ASSERT(at <= source.text().size() && old.size() <= source.text().size() - at);
    return {at, old.size(), std::move(text)};
}

TextEdit insertion(const SourceText& source, const char* at, std::string text) {
    return replacement(source, {at, at}, std::move(text));
}

std::string decimal_text(double value, int max_decimals) {
    std::string text = fmt::format("{:#.{}f}", value, max_decimals);
    text.erase(text.find_last_not_of('0') + 1);
    return text == "-0." ? "0." : text;
}

std::string feed_text(double feed) {
    // These are enough to give a program's own feed back, and no more than a control's word holds.
    constexpr int significant_digits = 8;
    const int whole_digits = static_cast<int>(std::floor(std::log10(feed))) + 1;
    return decimal_text(feed, std::max(significant_digits - whole_digits, 0));
}

}  // namespace millfield
