#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/model/stock.hpp"
#include "core/model/tool.hpp"
#include "core/support/diagnostic.hpp"

namespace millfield {

enum class Units : std::uint8_t { mm, inch };

[[nodiscard]] constexpr double mm_per(Units units) {
    return units == Units::inch ? mm_per_inch : 1;
}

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

/// The mean force on the tool in a full slot, in the frame of a station, at one feed.
struct SlotForce {
    double feed_per_tooth = 0;
    Vec3 mean_n = Vec3::Zero();
};

/// Slots that were cut with one flat end mill, to fit coefficients to.
struct SlotTrial {
    int flutes = 2;
    double depth = 0;
    std::vector<SlotForce> forces;
};

struct Material {
    std::string name;
    /// By their keys in a job file, as far as the job gives them.
    std::map<std::string, double> coefficients;
    std::optional<SlotTrial> slots;
    Location named_at;
};

struct Machine {
    /// Rotary axes as letters, from the machine's base outwards.
    std::string table;
    std::string head;
    /// Those that count against ISO 841.
    std::string reverse;
    /// A point of each of A, B and C: in the part frame for the table, and from the top of the
    /// tool's holder for the head.
    std::array<Vec3, 3> pivots{Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};
    /// Where G28 and G53 X0 Y0 Z0 put the tip, in the part frame.
    std::optional<Vec3> zero{};
    double rapid_mm_min = 5000;
    /// 0 for a machine that changes speed at once.
    double acceleration_mm_s2 = 0;
    /// In a rapid each linear axis runs at full speed until it arrives, so the path bends.
    bool dog_leg = false;
};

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
struct Limits {
    std::size_t moves = 20'000'000;
    /// Loops may run this many lines, and twenty more for each move that the job has made.
    std::size_t spare_lines = 5'000'000;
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
    std::optional<Tool> any_tool;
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
    Limits limits;

    /// Null if the job does not define it.
    [[nodiscard]] const Tool* tool(int number) const {
        const auto found = std::ranges::find(tools, number, &Tool::number);
        if (found != tools.end()) return &*found;
        return any_tool ? &*any_tool : nullptr;
    }
};

}  // namespace millfield
