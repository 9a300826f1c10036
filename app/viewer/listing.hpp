#pragma once

// The text of a file as the program panel shows it.

#include "core/support/source_text.hpp"
#include "nc/control/syntax.hpp"

namespace millfield::viewer {

/// A program or a job file, with the rules by which its lines are coloured.
struct Listing {
    explicit Listing(const SourceText& file);

    /// The text in UTF-8, whatever the encoding of the file.
    SourceText source;
    Syntax syntax;
};

}  // namespace millfield::viewer
