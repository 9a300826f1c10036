#pragma once

// MILLFIELD_ASSERT, which checks the code's own invariants. It is never used on input: bad input
// throws InputError (diagnostic.hpp).

namespace millfield {

/// Prints the broken condition and its place, and aborts.
[[noreturn]] void fail_assertion(const char* condition, const char* file, int line);

#ifdef MILLFIELD_ASSERTIONS
inline constexpr bool assertions_are_on = true;
#else
inline constexpr bool assertions_are_on = false;
#endif

}  // namespace millfield

/// Aborts unless the condition holds, in a build with the CMake option MILLFIELD_ASSERTIONS, which
/// scripts/sanitize sets. Other builds compile the condition and never evaluate it.
#define MILLFIELD_ASSERT(...)                                            \
    (::millfield::assertions_are_on && !(__VA_ARGS__)                    \
         ? ::millfield::fail_assertion(#__VA_ARGS__, __FILE__, __LINE__) \
         : void())
