#pragma once

// Each reader on arbitrary bytes, for libFuzzer and for the seeded property tests. A reader may
// accept them or throw InputError, which these swallow. Anything else is a fault: a crash, another
// exception, or a result that breaks a promise, which throws std::logic_error.

#include <string_view>

namespace millfield::fuzz {

/// Each returns whether the bytes were accepted.
bool gcode(std::string_view bytes);
bool apt(std::string_view bytes);
bool job(std::string_view bytes);
bool camotics(std::string_view bytes);
bool tool_table(std::string_view bytes);
bool stl(std::string_view bytes);
/// Bytes that do not start like a zip file are taken as every model file of one.
bool three_mf(std::string_view bytes);
bool rays(std::string_view bytes);
/// Bytes that do not start like a file are taken as the body of one, and given a right checksum.
bool workpiece(std::string_view bytes);

}  // namespace millfield::fuzz
