#pragma once

#include "nc/control/tool_crib.hpp"

namespace millfield::gcode {

/// Takes tools and stock from the comments that CAM systems write.
class Header {
public:
    Header(ToolCrib& crib, StockHint& stock) : crib_(crib), stock_(stock) {}

    void read(std::string_view comment, const Location& where);
    /// Hands on the stock, once the program's unit is known.
    void finish(Units units, const Frame& part_from_work);

private:
    void read_numbered(int number, std::string_view rest, const Location& where);
    void read_cut_viewer(std::string_view text, const Location& where);

    ToolCrib& crib_;
    StockHint& stock_;
    std::optional<Box> block_;
    std::optional<Units> block_units_;
    Location block_source_;
    std::optional<Vec3> stock_min_;
};

}  // namespace millfield::gcode
