// Tests that a program gives the same moves however it was saved, and is written back in kind.

#include "io/text/text_file.hpp"

#include "io/text/splice.hpp"
#include "tests/support/programs.hpp"

namespace millfield::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string replaced(std::string text, const std::string& old, const std::string& fresh) {
    for (std::size_t at = text.find(old); at != std::string::npos;
         at = text.find(old, at + fresh.size())) {
        text.replace(at, old.size(), fresh);
    }
    return text;
}

std::string widened(const std::string& text, bool big_endian) {
    std::string wide;
    for (const char c : text) wide += big_endian ? std::string{0, c} : std::string{c, 0};
    return wide;
}

TEST(SavedPrograms, GiveTheSameMoves) {
    const std::string text =
        "(\xD8"
        "4 (left) X50)\nG0 X1.25 Y2.5 Z3 ; X99\nG1 X4.75 Z-0.5 F100\nM30\n";
    for (const std::string& saved :
         {text, "\xEF\xBB\xBF" + text, "\xFF\xFE" + widened(text, false),
          "\xFE\xFF" + widened(text, true), widened(text, false), replaced(text, "\n", "\r\n"),
          replaced(text, "\n", "\r"), replaced(text, "\n", "\r\r\n"), replaced(text, " ", ""),
          replaced(text, " ", "\t"), replaced(text, " ", "\xC2\xA0"), replaced(text, "G", "N10 g0"),
          replaced(text, "-0.5", " - .50000000000000000"), "\0\0\0"s + text + "%\n\x1a"}) {
        const ParsedProgram read(saved);
        ASSERT_EQ(read.path.moves.size(), 2U) << saved;
        EXPECT_THAT(read.end(), is_at(4.75, 2.5, -0.5, 0));
        EXPECT_EQ(read.path.moves[1].line, 3U);
    }
}

TEST(SavedPrograms, BinaryFilesAreRefused) {
    Rng rng(1);
    std::string noise(10'000, ' ');
    for (char& c : noise) c = static_cast<char>(rng.below(256));
    EXPECT_THAT(refusal_of(noise), HasSubstr("not a text file"));
}

/// The bytes of a file that holds these code units.
template <class Unit>
std::string bytes_of_units(const std::basic_string<Unit>& units, bool big_endian) {
    std::string bytes;
    for (const Unit unit : units) {
        for (std::size_t i = 0; i < sizeof unit; ++i)
            bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof unit - 1 - i : i));
    }
    return bytes;
}

TEST(WideText, IsDecodedWithOrWithoutItsMark) {
    // The first line is longer than what ICU looks at, and has a character beyond 16 bits.
    const std::string expected =
        "(荒加工用のプログラムで材質はアルミニウムです𠀋)\nG0 X1 Y2 Z3\nG1 X4 F100\nM30\n";
    const std::u16string utf16 =
        u"(荒加工用のプログラムで材質はアルミニウムです𠀋)\nG0 X1 Y2 Z3\nG1 X4 F100\nM30\n";
    const std::u32string utf32 =
        U"(荒加工用のプログラムで材質はアルミニウムです𠀋)\nG0 X1 Y2 Z3\nG1 X4 F100\nM30\n";
    for (const bool big_endian : {false, true}) {
        for (const std::string& bytes :
             {bytes_of_units(utf16, big_endian), bytes_of_units(u'\uFEFF' + utf16, big_endian),
              bytes_of_units(U'\uFEFF' + utf32, big_endian)}) {
            EXPECT_EQ(decode_text("part.nc", bytes).text(), expected);
        }
    }
}

TEST(WideText, IsEditedInItsOwnEncoding) {
    const std::vector<TextEdit> edits = {{.at = 13, .length = 3, .text = "50\nX2 F80"}};
    for (const bool big_endian : {false, true}) {
        EXPECT_EQ(spliced(bytes_of_units(u"\uFEFF(Ø6)\r\nG1X1 F100\r\n"s, big_endian), edits),
                  bytes_of_units(u"\uFEFF(Ø6)\r\nG1X1 F50\r\nX2 F80\r\n"s, big_endian));
    }
}

TEST(NarrowText, KeepsItsBytes) {
    const std::string latin1 =
        "(\xD8"
        "6 Fr\xE4ser)\nG0 X1\n";
    const std::string shift_jis = "(\x8D\x72\x89\xC1\x8D\x48)\nG0 X1\n";
    for (const std::string& bytes : {latin1, shift_jis})
        EXPECT_EQ(decode_text("part.nc", bytes).text(), bytes);
    EXPECT_EQ(as_utf8(decode_text("job.toml", latin1)).line(1), "(Ø6 Fräser)");
}

}  // namespace
}  // namespace millfield::test
