#pragma once

// The errors, warnings and notes that the window shows, and the viewer's own form of their
// remedies.

#include <string>

#include "core/support/diagnostic.hpp"

namespace millfield::viewer {

using Message = Warnings::Entry;

/// The error message for the exception that is being handled. Call it only in a catch block.
[[nodiscard]] Message current_exception_message();

/// Whether a remedy of the message is to change the stock or a tool, which the setup dialog does.
[[nodiscard]] bool suggests_setup(const Message& message);

/// The message's text, followed by those of its remedies that take an edit of the job file.
[[nodiscard]] std::string text_with_advice(const Message& message);

}  // namespace millfield::viewer
