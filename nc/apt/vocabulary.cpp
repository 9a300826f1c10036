#include "nc/apt/vocabulary.hpp"

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield::apt {
namespace {

bool is_among(std::string_view word, std::string_view words) {
    for (std::string_view rest = words; !rest.empty();) {
        if (take_until(rest, ' ') == word) return true;
    }
    return false;
}

constexpr std::string_view harmless =
    "AIR AUTOPS AUXFUN CAMERA CLAMP CLEARP CLPRNT COOLNT END END-OF-PATH INTOL LEADER LINTOL "
    "MACHIN MODE MULTAX "
    "OPSKIP OPSTOP OP_NAME OUTTOL PAINT PARTNO PPRINT PREFUN PSIS REMARK REWIND SELCTL SELECT "
    "SEQNO SET STOP TLLFT "
    "TLRGT TMARK TOLER TPRINT TRNTYP";
/// These move the tool, or change what later points mean.
constexpr std::string_view not_understood =
    "CALL CNTRL COPY GO GOBACK GODOWN GOFWD GOLFT GORGT GOUP HELICAL INDEX JUMPTO KNOT LOOPST "
    "MACRO MIRROR NURBS "
    "POCKET REFSYS ROTABL ROTATE ROTHED THREAD TRACUT TURRET";
/// And these do so unless all their numbers are 0.
constexpr std::string_view shifts = "ORIGIN TRANS";

}  // namespace

bool is_apt(std::string_view text) {
    constexpr int lines_looked_at = 2000;
    for (int i = 0; i < lines_looked_at && !text.empty(); ++i) {
        const std::string line = upper(trimmed(take_until(text, '\n')).substr(0, 20));
        const std::string_view major = trimmed(std::string_view(line).substr(0, line.find('/')));
        if (line.starts_with("PARTNO") || line.starts_with("$$ ") || line.starts_with("$$*"))
            return true;
        if (line.find('/') != std::string::npos &&
            (major == "TOOL PATH" || is_among(major, "GOTO FROM FEDRAT LOADTL CUTTER UNITS")))
            return true;
    }
    return false;
}

std::optional<Units> units_of_feeds(std::string_view text) {
    std::string sample = upper(text.substr(0, 100'000));
    std::erase_if(sample, is_blank);
    text = sample;
    const std::size_t metric = std::min(text.find("MMPM"), text.find("MMPR"));
    const std::size_t inch =
        std::min({text.find("/IPM"), text.find(",IPM"), text.find("/IPR"), text.find(",IPR")});
    return metric == inch ? std::nullopt : std::optional(inch < metric ? Units::inch : Units::mm);
}

std::optional<std::string> doubt_about(const Record& record) {
    const std::string_view major = record.major.substr(0, record.major.find_first_of(" ,"));
    const bool shifts_points = is_among(major, shifts) &&
                               std::ranges::any_of(record.numbers, [](double n) { return n != 0; });
    const bool is_word =
        !major.empty() && is_letter(major[0]) && record.major.find('=') == std::string_view::npos;
    if (shifts_points || !is_word || is_among(major, not_understood) ||
        record.major.find("GO") != std::string_view::npos) {
        throw ParseError(
            "{} is not understood, and may change the motion; have the CAM system write plain "
            "GOTO points, or remove it if it does not",
            quote(record.major));
    }
    if (major == "INSERT") {
        const bool is_code =
            record.text.size() > 1 && record.text[0] == 'G' && is_digit(record.text[1]);
        return is_code ? std::optional("G-code in an INSERT is not run") : std::nullopt;
    }
    if (major == "FINI" || major.starts_with("CSI_") || is_among(major, harmless) ||
        is_among(major, shifts))
        return std::nullopt;
    return quote(major) + " is unknown, and is taken to move nothing";
}

Vec3 stock_size_in(const Record& record) {
    Vec3 size = Vec3::Zero();
    if (record.major != "INSERT" || !record.text.starts_with("STOCK SIZE")) return size;
    for (const std::string_view word : split(record.text, ' ')) {
        if (!word.empty() && word[0] >= 'X' && word[0] <= 'Z')
            size[word[0] - 'X'] = parse_number(word.substr(1)).value_or(0);
    }
    return size;
}

}  // namespace millfield::apt
