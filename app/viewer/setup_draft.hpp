#pragma once

// The state of the setup dialog: a job's stock and tools while they are being edited.

#include <string_view>

#include "core/model/job.hpp"

namespace millfield::viewer {

/// How the stock is given. `fitted` leaves it to be fitted to the cuts.
enum class StockKind : std::uint8_t { fitted, box, cylinder, file };

/// Stock and tools that need not be valid yet. It keeps the numbers for every kind of stock, so
/// that trying another kind loses none.
struct SetupDraft {
    explicit SetupDraft(const Job& setup);

    /// Gives the tool another shape, with default dimensions that suit it.
    static void reshape(Tool& tool, ToolShape shape);
    /// The job file's keys for the dimensions that a shape has.
    [[nodiscard]] static std::vector<std::string_view> dimension_keys_of(ToolShape shape);
    /// Adds a flat end mill with the lowest free number.
    void add_tool();

    /// What must be corrected before the draft can be applied. Empty if nothing.
    [[nodiscard]] std::string problem() const;
    /// A job that has only this stock and these tools.
    [[nodiscard]] Job job() const;

    StockKind kind = StockKind::fitted;
    Box box{Vec3(0, 0, -20), Vec3(100, 100, 0)};
    Cylinder cylinder;
    std::string file;
    Units file_units = Units::mm;
    std::vector<Tool> tools;
};

}  // namespace millfield::viewer
