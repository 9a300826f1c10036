#pragma once

// Takes tools and stock from the comments that CAM systems write: those of Fusion, Mastercam,
// CamBam, Carbide Create and CutViewer, and plain descriptions such as (1/4" END MILL).

#include <optional>
#include <string_view>

#include "nc/control/tool_crib.hpp"

namespace millfield::gcode {

class CamComments {
public:
    /// Tools go to `crib` as they are read, and the stock to `stock` at the end.
    CamComments(ToolCrib& crib, StockHint& stock) : crib_(crib), stock_(stock) {}

    void read(std::string_view comment, const Location& where);
    /// Hands on the stock, now that the program's unit is known. That of an earlier program stays.
    void finish(Units units, const Frame& part_from_work);

private:
    void read_numbered_tool(int number, std::string_view rest, const Location& where);
    void read_stock(std::string_view text, const Location& where);

    ToolCrib& crib_;
    StockHint& stock_;
    /// The stock as it was written, with its unit if the comment names one.
    std::optional<Box> box_;
    std::optional<Units> box_units_;
    Location box_source_;
    /// The corner from a stockMin comment, until stockMax comes.
    std::optional<Vec3> stock_min_;
};

}  // namespace millfield::gcode
