#include "io/job/inspection_keys.hpp"

#include <fmt/core.h>

namespace millfield {

std::optional<ValidationError> validate(const Inspection& inspection) {
    for (const InspectionKey& key : inspection_keys) {
        const std::optional<double>& value = inspection.*key.value;
        if (!value || (*value >= key.min && *value <= key.max)) continue;
        return ValidationError{
            std::string(key.name),
            fmt::format("a {} of {} mm cannot be checked; give one from {} to {} mm", key.name,
                        *value, key.min, key.max)};
    }
    return std::nullopt;
}

}  // namespace millfield
