#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace millfield {

/// What is wrong with the text in hand. The reader that knows the file and line catches it and
/// throws an InputError.
class Fault : public std::runtime_error {
public:
    template <class... Args>
    explicit Fault(fmt::format_string<Args...> message, Args&&... args)
        : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

}  // namespace millfield
