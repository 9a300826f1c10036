#include "app/window/fonts.hpp"

#include <fontconfig/fontconfig.h>
#include <imgui.h>

#include <array>
#include <bit>
#include <cmath>
#include <string>

namespace millfield::window {
namespace {

struct FontRequest {
    const char* pattern;
    float pixels;
};

/// In the order of Face.
constexpr std::array<FontRequest, 5> font_requests = {{{"Inter,sans-serif", 16},
                                                       {"Inter,sans-serif:weight=180", 16},
                                                       {"JetBrains Mono,monospace", 17},
                                                       {"Inter,sans-serif", 14},
                                                       {"Inter,sans-serif:weight=180", 34}}};

/// Latin, Greek and Cyrillic, which programs' comments come in, then punctuation, arrows and minus.
constexpr std::array<ImWchar, 11> glyphs = {0x20,   0x17F,  0x370,  0x4FF,  0x2010, 0x203A,
                                            0x2190, 0x2193, 0x2212, 0x2212, 0};

/// Empty unless the best match is a file that Dear ImGui can read.
std::string file_for(const char* wish) {
    FcPattern* pattern = FcNameParse(std::bit_cast<const FcChar8*>(wish));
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
    for (const FontRequest& wish : font_requests) {
        ImFontConfig config;
        config.SizePixels = std::round(wish.pixels * scale);
        config.OversampleH = 2;
        config.RasterizerMultiply = 1.15F;
        const std::string file = file_for(wish.pattern);
        file.empty()
            ? atlas.AddFontDefault(&config)
            : atlas.AddFontFromFileTTF(file.c_str(), config.SizePixels, &config, glyphs.data());
    }
    atlas.Build();
}

ImFont* font_of(FontStyle style) {
    return ImGui::GetIO().Fonts->Fonts[static_cast<int>(style)];
}

}  // namespace millfield::window
