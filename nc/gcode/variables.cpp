#include "nc/gcode/variables.hpp"

#include "core/support/parse_error.hpp"
#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

/// LinuxCNC leaves all below to the user.
constexpr int first_of_system = 5001;
constexpr int alarm = 3000;

}  // namespace

Value Variables::get(int number) {
    if (number <= locals) return calls_.back().numbered[number];
    if (const auto found = common_.find(number); found != common_.end()) return found->second;
    ++activity_;
    if (const Value value = control_.system_variable(number)) return value;
    if (number >= first_of_system)
        throw ParseError("#{} is a value that only the machine knows; put a number in its place",
                         number);
    control_.warn(
        fmt::format("#{} has not been set; if the machine holds a value for it, set that at the "
                    "top of the program",
                    number));
    return std::nullopt;
}

Value Variables::get(const Variable& variable) {
    if (const int* number = std::get_if<int>(&variable)) return get(*number);
    const auto& name = std::get<std::string>(variable);
    if (const auto found = names_for(name).find(name); found != names_for(name).end())
        return found->second;
    ++activity_;
    if (const Value value = control_.system_variable(name)) return value;
    throw ParseError("the variable {} has not been set; set it first, or check its spelling",
                     quote(name));
}

bool Variables::exists(const Variable& variable) {
    const auto* name = std::get_if<std::string>(&variable);
    return name == nullptr || names_for(*name).contains(*name) || control_.system_variable(*name);
}

void Variables::set(int number, Value value) {
    if (number == 0) throw ParseError("#0 cannot be set; use another variable");
    if (number == alarm)
        throw ParseError(
            "the program stops here with its own alarm, number {:g}; check what it tests",
            value.value_or(0));
    if (number <= locals) {
        calls_.back().numbered[number] = value;
    } else if (number < first_of_system) {
        common_[number] = value;
    } else if (!control_.set_system_variable(number, value.value_or(0))) {
        control_.warn(fmt::format("setting #{} is taken to move nothing", number));
        common_[number] = value;
    }
}

void Variables::set(const Variable& variable, Value value) {
    ++activity_;
    if (const int* number = std::get_if<int>(&variable)) return set(*number, value);
    const auto& name = std::get<std::string>(variable);
    names_for(name)[name] = value;
}

}  // namespace millfield::gcode
