#pragma once

#include "core/model/job.hpp"

namespace millfield::viewer {

enum class StockKind : std::uint8_t { fitted, box, cylinder, file };

/// A job's stock and tools while they are being typed. It keeps the numbers of every kind of stock,
/// so that trying another loses none.
struct SetupDraft {
    explicit SetupDraft(const Job& setup);

    /// Gives the tool another shape, with keys that suit it.
    static void reshape(Tool& tool, ToolShape shape);
    /// The keys that hold a number and that the shape can have.
    [[nodiscard]] static std::vector<std::string_view> dimension_keys_of(ToolShape shape);
    void add_tool();

    /// What must be mended before it can be used. Empty if nothing.
    [[nodiscard]] std::string fault() const;
    [[nodiscard]] Job job() const;

    StockKind kind = StockKind::fitted;
    Box box{Vec3(0, 0, -20), Vec3(100, 100, 0)};
    Cylinder bar;
    std::string file;
    Units file_units = Units::mm;
    std::vector<Tool> tools;
};

}  // namespace millfield::viewer
