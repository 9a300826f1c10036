#include "app/reports/wording.hpp"

#include <fmt/core.h>

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

namespace millfield {

std::string counted(std::size_t count, std::string_view one, std::string_view many) {
    return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string duration_of(double seconds) {
    const double whole = std::round(seconds);
    if (whole < 60) return fmt::format("{:.1f} s", seconds);
    if (whole < 3600)
        return fmt::format("{:.0f} min {:02.0f} s", std::floor(whole / 60), std::fmod(whole, 60));
    const double minutes = std::round(seconds / 60);
    return fmt::format("{:.0f} h {:02.0f} min", std::floor(minutes / 60), std::fmod(minutes, 60));
}

std::string name_of_file(const std::string& path) {
    return std::filesystem::path(path).filename();
}

std::string labelled(std::string_view label, std::string_view value) {
    return fmt::format("{:<12}{}\n", label, value);
}

std::string json_text(const nlohmann::ordered_json& json) {
    return json.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + "\n";
}

}  // namespace millfield
