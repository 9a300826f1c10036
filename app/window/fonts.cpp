#include "app/window/fonts.hpp"

#include <fontconfig/fontconfig.h>

#include <array>
#include <bit>
#include <cmath>
#include <string>

#include "app/window/imgui_compat.hpp"

namespace millfield::window {
namespace {

/// A Fontconfig pattern, and the height of a line at scale 1.
struct FontRequest {
    const char* pattern;
    float pixels;
};

/// One request for each FontStyle, in its order.
constexpr std::array<FontRequest, 5> font_requests = {{{"Inter,sans-serif", 16},
                                                       {"Inter,sans-serif:weight=180", 16},
                                                       {"JetBrains Mono,monospace", 17},
                                                       {"Inter,sans-serif", 14},
                                                       {"Inter,sans-serif:weight=180", 34}}};

/// The first and last code point of each range to load: Latin, Greek and Cyrillic for programs'
/// comments, then punctuation, arrows and the minus sign.
constexpr std::array<ImWchar, 11> glyph_ranges = {0x20,   0x17F,  0x370,  0x4FF,  0x2010, 0x203A,
                                                  0x2190, 0x2193, 0x2212, 0x2212, 0};

/// The file of Fontconfig's best match. Empty if that is not a kind that Dear ImGui can read.
std::string font_file_for(const char* name_pattern) {
    FcPattern* pattern = FcNameParse(std::bit_cast<const FcChar8*>(name_pattern));
    FcConfigSubstitute(nullptr, pattern, FcMatchPattern);
    FcDefaultSubstitute(pattern);
    FcResult result = FcResultNoMatch;
    FcPattern* match = FcFontMatch(nullptr, pattern, &result);
    FcChar8* name = nullptr;
    const bool found =
        match != nullptr && FcPatternGetString(match, FC_FILE, 0, &name) == FcResultMatch;
    const std::string file = found ? std::bit_cast<const char*>(name) : "";
    if (match != nullptr) FcPatternDestroy(match);
    FcPatternDestroy(pattern);
    return file.ends_with(".ttf") || file.ends_with(".otf") ? file : "";
}

}  // namespace

void load_fonts(float scale) {
    ImFontAtlas& atlas = *ImGui::GetIO().Fonts;
    atlas.Clear();
    for (const FontRequest& request : font_requests) {
        ImFontConfig config;
        config.SizePixels = std::round(request.pixels * scale);
        config.OversampleH = 2;
        config.RasterizerMultiply = 1.15F;
        const std::string file = font_file_for(request.pattern);
        if (file.empty()) {
            atlas.AddFontDefault(&config);
        } else {
            atlas.AddFontFromFileTTF(file.c_str(), config.SizePixels, &config, glyph_ranges.data());
        }
    }
}

ImFont* font_of(FontStyle style) {
    return ImGui::GetIO().Fonts->Fonts[static_cast<int>(style)];
}

}  // namespace millfield::window
