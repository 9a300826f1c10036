#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/diagnostic.hpp"
#include "core/stock.hpp"
#include "core/tool.hpp"

namespace millfield {

enum class Units : std::uint8_t { mm, inch };

/// A mesh or a saved workpiece that a job file names.
struct SolidFile {
    std::string shape;
    std::filesystem::path file;
    Location named_at;
};

/// Stock or a fixture, as the user described it.
using Solid = std::variant<Stock, SolidFile>;

struct Material {
    std::string name;
    /// ktc, krc and kac in N/mm², and kte, kre and kae in N/mm, as far as the job gives them.
    std::map<std::string, double> coefficients;
};

struct Machine {
    /// Rotary axes as letters, from the machine's base outwards.
    std::string table;
    std::string head;
    /// Those that count against ISO 841.
    std::string reverse;
    double rapid_mm_min = 5000;
};

/// Everything that the user has said about one piece of work.
struct Job {
    std::vector<std::filesystem::path> programs;
    std::optional<Solid> stock;
    std::vector<Tool> tools;
    /// Stands in for every tool number that `tools` lacks.
    std::optional<Tool> any_tool;
    std::vector<Solid> fixtures;
    Material material;
    Machine machine;
    /// For a program that names none.
    Units units = Units::mm;
    /// The last program stops after this line.
    std::optional<std::uint32_t> until;

    /// Null if the job does not define it.
    [[nodiscard]] const Tool* tool(int number) const {
        const auto found = std::ranges::find(tools, number, &Tool::number);
        if (found != tools.end()) return &*found;
        return any_tool ? &*any_tool : nullptr;
    }
};

}  // namespace millfield
