#pragma once

// The table of NC languages. Nothing else chooses between them, so a new one takes a folder and a
// row in languages.cpp. docs/architecture.md has all the steps.

#include <span>
#include <string_view>

#include "core/support/source_text.hpp"
#include "nc/control/syntax.hpp"

namespace millfield {

struct ReadContext;
struct Transcript;

/// One row of the table. Its functions are declared in the language's front_end.hpp.
struct Language {
    std::string_view name;
    /// Whether a text is in this language, given that no earlier row has recognised it.
    bool (*recognises)(const SourceText& source);
    /// Runs a program, and appends its moves to the context's toolpath. Throws InputError.
    void (*run)(const SourceText& source, const ReadContext& context);
    /// Runs a program likewise, and returns what it takes to rewrite its feeds.
    Transcript (*transcribe)(const SourceText& source, const ReadContext& context);
    /// How a listing colours its lines.
    Syntax syntax;
};

/// All rows, in the order that they are tried. The last recognises every text.
[[nodiscard]] std::span<const Language> languages();

/// The first language that recognises the text.
[[nodiscard]] const Language& language_of(const SourceText& source);

}  // namespace millfield
