#include "nc/gcode/expression.hpp"

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

enum class Operation : std::uint8_t {
    power,
    times,
    over,
    modulo,
    plus,
    minus,
    eq,
    ne,
    gt,
    ge,
    lt,
    le,
    both,
    either,
    one
};

struct Operator {
    std::string_view text;
    int precedence;
    Operation operation;
};

// clang-format off
constexpr std::array<Operator, 15> operators = {{
    {"**", 5, Operation::power}, {"*", 4, Operation::times}, {"/", 4, Operation::over},
    {"MOD", 4, Operation::modulo}, {"+", 3, Operation::plus}, {"-", 3, Operation::minus},
    {"EQ", 2, Operation::eq}, {"NE", 2, Operation::ne}, {"GT", 2, Operation::gt},
    {"GE", 2, Operation::ge}, {"LT", 2, Operation::lt}, {"LE", 2, Operation::le},
    {"AND", 1, Operation::both}, {"OR", 1, Operation::either}, {"XOR", 1, Operation::one},
}};
// clang-format on

/// Sums of steps such as 0.1 must still meet their loop's end.
constexpr double equal_within = 1e-6;

bool is_equal(Value a, Value b, Dialect dialect) {
    if (dialect == Dialect::fanuc && a.has_value() != b.has_value()) return false;
    return std::abs(a.value_or(0) - b.value_or(0)) < equal_within;
}

/// Fanuc's logic works on each bit, and LinuxCNC's on truth.
std::int64_t bits_of(double value, Dialect dialect) {
    return dialect == Dialect::fanuc ? std::llround(std::clamp(value, -1e15, 1e15))
                                     : std::int64_t{value != 0};
}

double result_of(Operation operation, Value left, Value right, Dialect dialect) {
    const double a = left.value_or(0);
    const double b = right.value_or(0);
    if (b == 0 && (operation == Operation::over || operation == Operation::modulo)) {
        throw ParseError("this divides by zero; check the values that it uses");
    }
    switch (operation) {
        case Operation::power: return std::pow(a, b);
        case Operation::times: return a * b;
        case Operation::over: return a / b;
        case Operation::modulo:
            return std::fmod(a, b) +
                   (dialect == Dialect::linuxcnc && std::fmod(a, b) < 0 ? std::abs(b) : 0);
        case Operation::plus: return a + b;
        case Operation::minus: return a - b;
        case Operation::eq: return double(is_equal(left, right, dialect));
        case Operation::ne: return double(!is_equal(left, right, dialect));
        case Operation::gt: return double(a > b);
        case Operation::ge: return double(a > b - equal_within);
        case Operation::lt: return double(a < b);
        case Operation::le: return double(a < b + equal_within);
        case Operation::both: return double(bits_of(a, dialect) & bits_of(b, dialect));
        case Operation::either: return double(bits_of(a, dialect) | bits_of(b, dialect));
        case Operation::one: break;
    }
    return double(bits_of(a, dialect) ^ bits_of(b, dialect));
}

/// Angles are in degrees. Fanuc's FIX and FUP go towards and away from zero.
std::optional<double> result_of(std::string_view function, double x, Dialect dialect) {
    const bool mirrored = dialect == Dialect::fanuc && x < 0;
    if (function == "SIN") return ExactAngle(x).sin;
    if (function == "COS") return ExactAngle(x).cos;
    if (function == "TAN") return ExactAngle(x).sin / ExactAngle(x).cos;
    if (function == "ASIN") return in_degrees(std::asin(x));
    if (function == "ACOS") return in_degrees(std::acos(x));
    if (function == "SQRT" || function == "SQR") return std::sqrt(x);
    if (function == "ABS") return std::abs(x);
    if (function == "EXP") return std::exp(x);
    if (function == "LN") return std::log(x);
    if (function == "ROUND" || function == "RND") return std::round(x);
    if (function == "FIX") return mirrored ? std::ceil(x) : std::floor(x);
    if (function == "FUP") return mirrored ? std::floor(x) : std::ceil(x);
    return std::nullopt;
}

double finite(double value) {
    if (!std::isfinite(value))
        throw ParseError("this sum has no finite result; check the values that it uses");
    return value;
}

}  // namespace

bool Parser::skip(std::string_view text) {
    const bool found = code_.starts_with(text);
    if (found) code_.remove_prefix(text.size());
    return found;
}

void Parser::expect(std::string_view text) {
    if (skip(text)) return;
    throw ParseError("'{}' is missing {}; add it", text,
                     code_.empty() ? "at the end of the line" : "before " + quote(code_));
}

Value Parser::above(int precedence) {
    Value left = operand();
    while (!code_.empty() && code_[0] != ']') {
        const auto* next = std::ranges::find_if(operators, [&](const Operator& candidate) {
            return code_[0] == candidate.text[0] && code_.starts_with(candidate.text);
        });
        if (next == operators.end() || next->precedence <= precedence) break;
        code_.remove_prefix(next->text.size());
        left = finite(result_of(next->operation, left, above(next->precedence), dialect_));
    }
    return left;
}

Value Parser::operand() {
    if (++depth_ > deepest_nesting)
        throw ParseError("brackets nest more than {} deep, which is the limit; simplify the line",
                         deepest_nesting);
    const bool negative = skip("-");
    Value value = negative || skip("+") ? operand() : primary();
    --depth_;
    return negative && value ? 0 - *value : value;
}

Value Parser::primary() {
    if (skip("#")) return variables_.get(variable());
    if (skip("[")) {
        const Value value = expression();
        expect("]");
        return value;
    }
    if (!code_.empty() && is_letter(code_[0])) return finite(function());
    if (code_.empty() || !(is_digit(code_[0]) || code_[0] == '.'))
        throw ParseError("a value is missing before {}; add it", quote(code_));
    return take_word_number(code_).value;
}

double Parser::bracketed() {
    expect("[");
    const double value = expression().value_or(0);
    expect("]");
    return value;
}

double Parser::function() {
    const std::string_view name(code_.begin(), std::ranges::find_if_not(code_, is_letter));
    code_.remove_prefix(name.size());
    if (!skip("[")) throw ParseError("{} is not a number or a function; mend it", quote(name));
    if (name == "EXISTS") {
        expect("#");
        const bool exists = variables_.exists(variable());
        expect("]");
        return exists ? 1 : 0;
    }
    const double x = expression().value_or(0);
    Value second = (name == "ATAN" || name == "POW") && skip(",") ? expression() : std::nullopt;
    expect("]");
    if (name == "POW" && second) return std::pow(x, *second);
    if (name != "ATAN") {
        if (const std::optional<double> result = result_of(name, x, dialect_)) return *result;
        throw ParseError("{} is not a function that Millfield knows; mend or replace it",
                         quote(name));
    }
    if (!second && code_.starts_with("/[") && skip("/")) second = bracketed();
    const double degrees = in_degrees(std::atan2(x, second.value_or(1)));
    return degrees + (dialect_ == Dialect::fanuc && second && degrees < 0 ? 360 : 0);
}

Variable Parser::variable() {
    constexpr double highest = 999'999;
    if (skip("<")) {
        if (code_.find('>') == std::string_view::npos)
            throw ParseError("the variable's name has no '>'; add it");
        return std::string(take_until(code_, '>'));
    }
    const double number = std::round(operand().value_or(0));
    if (number < 0 || number > highest)
        throw ParseError("there is no variable #{:g}; check its number", number);
    return static_cast<int>(number);
}

std::optional<Word> Parser::word() {
    const char letter = code_[0];
    if (!is_letter(letter) && letter != '@' && letter != '^')
        throw ParseError("{} is not G-code; remove it or make it a comment", quote(code_));
    code_.remove_prefix(1);
    const std::size_t start = std::min(code_.find_first_not_of("+-"), code_.size());
    const std::size_t after_name =
        std::ranges::find_if_not(code_.substr(start), is_letter) - code_.begin();
    if (after_name < code_.size() && (code_[after_name] == '[' || code_[start] == '#')) {
        const Value value = operand();
        if (!value && dialect_ == Dialect::fanuc) return std::nullopt;
        return Word{value.value_or(0), letter, true};
    }
    if (after_name > start || start == code_.size())
        throw ParseError("{} has no number; give it one or remove it", letter);
    const Decimal number = take_word_number(code_);
    if (code_.size() > 1 && code_[0] == ',' && is_digit(code_[1]))
        throw ParseError("the number after {} has a decimal comma; write a point", letter);
    return Word{number.value, letter, number.has_point};
}

}  // namespace millfield::gcode
