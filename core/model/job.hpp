#pragma once

#include <algorithm>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/model/machine.hpp"
#include "core/model/material.hpp"
#include "core/model/stock.hpp"
#include "core/model/tool.hpp"
#include "core/model/units.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

/// What G41, G42 and CUTCOM offset by: the tool's radius, or only its wear, which is nothing.
enum class Compensation : std::uint8_t { tool, wear };

/// A mesh or a saved workpiece that a job names.
struct SolidFile {
    std::string shape;
    std::filesystem::path file;
    Units units = Units::mm;
    Location named_at;
};

/// Stock or a fixture, as the user described it.
using Solid = std::variant<Stock, SolidFile>;

/// What `verify` holds a job to. Where a number is absent, its default applies.
struct Inspection {
    /// The design, as STL or 3MF.
    std::optional<SolidFile> part{};
    std::optional<double> tolerance{};
    std::optional<double> clearance{};
    std::optional<double> graze{};
};

struct Program {
    std::filesystem::path file;
    /// How the part is set up for it.
    Frame part_from_work = Frame::Identity();
};

/// Past these a job is refused, so that a loop that never ends costs seconds and not the memory.
struct JobLimits {
    std::size_t moves = 20'000'000;
    /// Loops may run this many lines, and twenty more for each move that the job has made.
    std::size_t loop_lines = 5'000'000;
};

/// Everything that the user has said about one piece of work.
struct Job {
    /// The file that the job was opened from. Empty for a job that was built in memory.
    std::filesystem::path file;
    /// Programs and subprograms that are in memory: their bytes, by the name that stands for a
    /// file.
    std::map<std::filesystem::path, std::string> texts;
    /// Set if the job is a saved workpiece. Its moves, tools and stock are then in that file, and
    /// of the other members only `until` applies.
    std::optional<std::filesystem::path> saved;
    std::vector<Program> programs;
    std::optional<Solid> stock;
    std::vector<Tool> tools;
    /// Stands in for every tool number that `tools` lacks.
    std::optional<Tool> default_tool;
    /// A LinuxCNC tool table, whose tools are still to be added.
    std::optional<std::filesystem::path> tool_table;
    std::vector<Solid> fixtures;
    Material material;
    Machine machine;
    Inspection inspection;
    /// For a program that names none.
    std::optional<Units> units;
    /// Without it, each language has its own default.
    std::optional<Compensation> compensation;
    /// Skip the lines that start with a slash.
    bool block_delete = false;
    /// A size with no decimal point counts thousandths of a millimetre, or ten-thousandths of an
    /// inch.
    bool implied_point = false;
    /// The last program stops after this line.
    std::optional<std::uint32_t> until;
    JobLimits limits;

    /// Null if the job does not define it.
    [[nodiscard]] const Tool* tool(int number) const {
        const auto found = std::ranges::find(tools, number, &Tool::number);
        if (found != tools.end()) return &*found;
        return default_tool ? &*default_tool : nullptr;
    }
};

}  // namespace millfield
