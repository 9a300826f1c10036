#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

#include "core/support/diagnostic.hpp"

namespace millfield {

/// What is wrong with the text in hand. The reader that knows the file and line catches it and
/// throws an InputError.
class ParseError : public std::runtime_error {
public:
    template <class... Args>
    explicit ParseError(fmt::format_string<Args...> message, Args&&... args)
        : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}

    template <class... Args>
    ParseError(Remedies remedies, fmt::format_string<Args...> message, Args&&... args)
        : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)),
          remedies_(std::move(remedies)) {}

    /// The InputError that this is, at a place.
    [[nodiscard]] InputError at(const Location& where) const { return {where, what(), remedies_}; }

private:
    Remedies remedies_;
};

}  // namespace millfield
