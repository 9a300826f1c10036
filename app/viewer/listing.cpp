#include "app/viewer/listing.hpp"

#include "core/support/text.hpp"
#include "io/text/text_file.hpp"

namespace millfield {

Listing::Listing(const SourceText& file) : name_(file.name()), text_(as_utf8(file).text()) {
    for (std::size_t at = 0; at < text_.size(); starts_.push_back(at))
        at = std::min(text_.find('\n', at), text_.size() - 1) + 1;
}

std::string_view Listing::line(std::uint32_t number) const {
    std::string_view text(&text_[starts_[number - 1]], starts_[number] - starts_[number - 1]);
    while (!text.empty() && (text.back() == '\n' || is_blank(text.back()))) text.remove_suffix(1);
    return text;
}

}  // namespace millfield
