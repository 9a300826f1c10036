#include "app/viewer/listing.hpp"

#include "io/job/open_job.hpp"
#include "io/text/text_file.hpp"
#include "nc/languages.hpp"

namespace millfield::viewer {
namespace {

/// A job file is listed when a message points into it. Only its comments are coloured.
constexpr Syntax job_file_syntax{
    .comment_length = [](std::string_view text) { return text.starts_with('#') ? text.size() : 0; },
    .kind_of = [](std::string_view /*letters*/) { return TokenKind::plain; }};

}  // namespace

Listing::Listing(const SourceText& file)
    : source(as_utf8(file)),
      syntax(is_job_file(file.name()) ? job_file_syntax : language_of(file).syntax) {
    // Listings are made in the background. Index the lines here, so that no frame has to.
    static_cast<void>(source.line_starts());
}

}  // namespace millfield::viewer
