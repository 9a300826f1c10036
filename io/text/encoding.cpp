#include "io/text/encoding.hpp"

#include <unicode/ucnv.h>
#include <unicode/ucsdet.h>
#include <unicode/ustring.h>

#include <algorithm>
#include <cstdint>
#include <limits>
#include <stdexcept>

// Each view goes to ICU with its length, which this check does not see through `icu_length`.
// NOLINTBEGIN(bugprone-suspicious-stringview-data-usage)

namespace millfield {
namespace {

/// ICU's tests for UTF-16 look at only 30 bytes, and its other tests take time for each byte.
constexpr std::size_t detector_sample_bytes = 64;
/// How much of the first line the sample keeps, for the sake of a file that has only one.
constexpr std::size_t sample_lead_bytes = 8;

/// ICU rates any bytes at 10 of 100 for UTF-16, and adds 10 for each Latin character. One NUL in an
/// 8-bit file can pass for such a character, so it takes two.
constexpr std::int32_t min_confidence = 30;

/// ICU counts in 32 bits, which is enough for any file that read_file accepts.
std::int32_t icu_length(std::size_t size) {
    return static_cast<std::int32_t>(
        std::min<std::size_t>(size, std::numeric_limits<std::int32_t>::max()));
}

void check_icu(UErrorCode status) {
    if (U_SUCCESS(status) != 0) return;
    throw std::runtime_error(std::string("converting text failed: ") + u_errorName(status));
}

/// ICU's name for the encoding of bytes that have no byte order mark. Empty if ICU is unsure.
std::string detect_encoding(std::string_view bytes) {
    // The blank leader of a punched tape would count against every encoding.
    while (bytes.starts_with(std::string_view("\0\0", 2))) bytes.remove_prefix(2);
    // The first line may be a comment with no Latin character, so the sample starts near its end.
    const std::size_t line_end = bytes.find_first_of("\r\n");
    if (line_end != std::string_view::npos && line_end > sample_lead_bytes)
        bytes.remove_prefix((line_end - sample_lead_bytes) / 4 * 4);
    bytes = bytes.substr(0, detector_sample_bytes);
    UErrorCode status = U_ZERO_ERROR;
    const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
    ucsdet_setText(detector.getAlias(), bytes.data(), icu_length(bytes.size()), &status);
    const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
    if (match == nullptr || ucsdet_getConfidence(match, &status) < min_confidence) return "";
    return ucsdet_getName(match, &status);
}

/// What is not valid in the encoding `from` becomes U+FFFD.
LargeVector<char> convert(std::string_view bytes, const char* from, const char* to) {
    // No byte gives more than one UTF-32 code unit. Pages that stay unused are never touched.
    LargeVector<char> converted(4 * bytes.size());
    if (bytes.empty()) return converted;
    UErrorCode status = U_ZERO_ERROR;
    const std::int32_t size = ucnv_convert(to, from, converted.data(), icu_length(converted.size()),
                                           bytes.data(), icu_length(bytes.size()), &status);
    check_icu(status);
    converted.resize(size);
    return converted;
}

}  // namespace

Encoding::Encoding(std::string_view bytes) {
    UErrorCode status = U_ZERO_ERROR;
    std::int32_t mark_size = 0;
    const char* marked =
        ucnv_detectUnicodeSignature(bytes.data(), icu_length(bytes.size()), &mark_size, &status);
    name_ = marked != nullptr ? marked : detect_encoding(bytes);
    unit_size_ = name_.starts_with("UTF-32") ? 4 : name_.starts_with("UTF-16") ? 2 : 1;
    mark_size_ = mark_size;
}

LargeVector<char> Encoding::decode(std::string_view bytes) const {
    bytes.remove_prefix(mark_size_);
    bytes.remove_suffix(bytes.size() % unit_size_);
    if (is_wide()) return convert(bytes, name_.c_str(), "UTF-8");
    return {bytes.begin(), bytes.end()};
}

std::string Encoding::encode(std::string_view text) const {
    if (!is_wide()) return std::string(text);
    const LargeVector<char> bytes = convert(text, "UTF-8", name_.c_str());
    return {bytes.begin(), bytes.end()};
}

bool is_utf8(std::string_view bytes) {
    UErrorCode status = U_ZERO_ERROR;
    u_strFromUTF8(nullptr, 0, nullptr, bytes.data(), icu_length(bytes.size()), &status);
    return status != U_INVALID_CHAR_FOUND;
}

LargeVector<char> latin1_to_utf8(std::string_view bytes) {
    return convert(bytes, "ISO-8859-1", "UTF-8");
}

}  // namespace millfield

// NOLINTEND(bugprone-suspicious-stringview-data-usage)
