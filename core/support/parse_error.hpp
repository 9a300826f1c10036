#pragma once

// The exception of parsers that do not know where their text came from.

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "core/support/diagnostic.hpp"

namespace millfield {

/// What is wrong with a piece of input. The reader that knows the file and the line catches it, and
/// throws the InputError that `at` gives.
class ParseError : public std::runtime_error {
public:
    template <class... Args>
    explicit ParseError(fmt::format_string<Args...> message, Args&&... args)
        : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}

    template <class... Args>
    ParseError(Remedies remedies, fmt::format_string<Args...> message, Args&&... args)
        : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)),
          remedies_(std::move(remedies)) {}

    /// This error as an InputError at `where`, with the same remedies.
    [[nodiscard]] InputError at(const Location& where) const { return {where, what(), remedies_}; }

private:
    Remedies remedies_;
};

}  // namespace millfield
