#pragma once

#include <array>
#include <map>
#include <string>
#include <variant>
#include <vector>

#include "nc/gcode/interpreter.hpp"

namespace millfield::gcode {

/// A variable that has no value is vacant, which Fanuc's macros can test for.
using Value = std::optional<double>;

/// #12 or #<NAME>.
using Variable = std::variant<int, std::string>;

/// A program's variables. Those from 1 to 33, and names that do not start with an underscore,
/// belong to the call in hand.
class Variables {
public:
    static constexpr int locals = 33;
    using Arguments = std::array<Value, locals + 1>;

    explicit Variables(Interpreter& control) : control_(control), calls_(1) {}

    /// Throws ParseError for a name that has not been set, and for a system variable that is
    /// unknown.
    [[nodiscard]] Value get(const Variable& variable);
    [[nodiscard]] bool exists(const Variable& variable);
    void set(const Variable& variable, Value value);

    /// Rises whenever something happens that a later condition could depend on.
    [[nodiscard]] std::size_t activity() const { return activity_; }

    void enter(const Arguments& arguments) { calls_.push_back({arguments, {}}); }
    void leave() { calls_.pop_back(); }

private:
    struct Call {
        Arguments numbered;
        std::map<std::string, Value> named;
    };

    [[nodiscard]] Value get(int number);
    void set(int number, Value value);
    [[nodiscard]] std::map<std::string, Value>& names_for(const std::string& name) {
        return name.starts_with('_') ? global_names_ : calls_.back().named;
    }

    Interpreter& control_;
    std::size_t activity_ = 0;
    std::vector<Call> calls_;
    std::map<int, Value> common_;
    std::map<std::string, Value> global_names_;
};

}  // namespace millfield::gcode
