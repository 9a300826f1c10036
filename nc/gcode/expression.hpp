#pragma once

#include "nc/gcode/variables.hpp"

namespace millfield::gcode {

/// The two macro languages differ in a few operators, and in what a vacant variable means.
enum class Dialect : std::uint8_t { fanuc, linuxcnc };

/// Reads values from the front of a stripped line, and works them out as it goes. Throws
/// ParseError.
class Parser {
public:
    static constexpr int deepest_nesting = 100;

    Parser(std::string_view code, Variables& variables, Dialect dialect)
        : code_(code), variables_(variables), dialect_(dialect) {}

    [[nodiscard]] std::string_view rest() const { return code_; }
    /// Removes `text` if it comes next.
    bool skip(std::string_view text);
    void expect(std::string_view text);

    /// A number, a variable, a function or something in square brackets, with any sign.
    [[nodiscard]] Value operand();
    [[nodiscard]] Value expression() { return above(0); }
    [[nodiscard]] bool condition() { return expression().value_or(0) != 0; }
    /// What follows a #.
    [[nodiscard]] Variable variable();
    /// Nothing for a word whose variable is vacant, which Fanuc leaves out.
    [[nodiscard]] std::optional<Word> word();

private:
    [[nodiscard]] Value above(int precedence);
    [[nodiscard]] Value primary();
    [[nodiscard]] double function();
    [[nodiscard]] double bracketed();

    std::string_view code_;
    Variables& variables_;
    Dialect dialect_;
    int depth_ = 0;
};

}  // namespace millfield::gcode
