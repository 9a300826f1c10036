#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

namespace millfield {

/// A place in the user's input. Line 0 is the file as a whole, and no file is the call itself.
struct Location {
    std::string file;
    std::uint32_t line = 0;

    bool operator==(const Location&) const = default;
};

/// `file:line: severity: message`, the form that editors and CI systems jump from.
[[nodiscard]] std::string compiler_style(const Location& where, const std::string& severity,
                                         const std::string& message);

/// Something that a caller sets, in the job or in a call.
enum class Parameter : std::uint8_t {
    tool,
    stock,
    material,
    units,
    compensation,
    until,
    step,
    tolerance,
    slice,
    line,
    lines,
    max_force,
    max_power,
    max_chip,
    max_feed,
    min_feed
};

/// A setting that would mend what a message reports. The message itself names no option, key or
/// button, since each face of the library has its own and adds it from here.
struct Remedy {
    Parameter parameter{};
    /// A value to try, in the short form of io/job/specs.hpp. Empty if there is none to suggest.
    std::string value{};

    bool operator==(const Remedy&) const = default;
};

using Remedies = std::vector<Remedy>;

/// Input that cannot be used. The message says what is wrong and how to mend it.
class InputError : public std::runtime_error {
public:
    InputError(const Location& where, const std::string& message, Remedies remedies = {});

    [[nodiscard]] const Location& where() const { return where_; }
    /// Without the place, which `what` puts before it.
    [[nodiscard]] const std::string& message() const { return message_; }
    [[nodiscard]] const Remedies& remedies() const { return remedies_; }

private:
    Location where_;
    std::string message_;
    Remedies remedies_;
};

/// What is wrong with a tool or a solid, and the key to blame.
struct ValidationError {
    std::string key;
    std::string message;
};

/// What was assumed or passed over. A message that repeats is kept once, with a count.
class Warnings {
public:
    struct Entry {
        /// Where it first came.
        Location where;
        /// "warning" or "note".
        std::string severity;
        /// It ends in a count if it came more than once.
        std::string message;
        Remedies remedies{};
    };

    void warn(const Location& where, const std::string& message, Remedies remedies = {});
    void note(const Location& where, const std::string& message, Remedies remedies = {});

    /// One for each message, in the order that they first came.
    [[nodiscard]] std::vector<Entry> entries() const;
    /// The same, in compiler style.
    [[nodiscard]] std::vector<std::string> lines() const;

private:
    struct Counted {
        Entry first;
        std::size_t count = 1;
    };

    void add(const Location& where, const char* severity, const std::string& message,
             Remedies remedies);

    std::vector<Counted> listed_;
    std::size_t unlisted_ = 0;
};

}  // namespace millfield
