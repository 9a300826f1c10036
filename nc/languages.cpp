#include "nc/languages.hpp"

#include <algorithm>
#include <array>

#include "core/support/assert.hpp"
#include "nc/apt/front_end.hpp"
#include "nc/gcode/front_end.hpp"

namespace millfield {

std::span<const Language> languages() {
    // G-code has no mark of its own, so it comes last.
    static constexpr std::array table = {
        Language{"APT",
                 apt::recognises,
                 apt::run,
                 apt::transcribe,
                 {apt::comment_length, apt::token_kind}},
        Language{"G-code",
                 gcode::recognises,
                 gcode::run,
                 gcode::transcribe,
                 {gcode::comment_length, gcode::token_kind}},
    };
    return table;
}

const Language& language_of(const SourceText& source) {
    const std::span<const Language> table = languages();
    const auto found = std::ranges::find_if(
        table, [&](const Language& language) { return language.recognises(source); });
    MILLFIELD_ASSERT(found != table.end());
    return *found;
}

}  // namespace millfield
