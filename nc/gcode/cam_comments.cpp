#include "nc/gcode/cam_comments.hpp"

#include <algorithm>
#include <string>
#include <vector>

#include "core/support/text.hpp"

namespace millfield::gcode {
namespace {

/// A longer comment is not read, since no CAM system's description is that long.
constexpr std::size_t max_comment_length = 200;

std::optional<double> leading_number(std::string_view text) {
    text = trimmed(text);
    return parse_number(text.substr(0, text.find_first_not_of("+-.0123456789")));
}

/// The number after the last `key`, past any of " =-:".
std::optional<double> value_after(std::string_view text, std::string_view key) {
    const std::size_t at = text.rfind(key);
    if (at == std::string_view::npos) return std::nullopt;
    text.remove_prefix(at + key.size());
    return leading_number(text.substr(std::min(text.find_first_not_of(" =-:"), text.size())));
}

/// The fields between commas that follow the first `separator`, padded to six. A field that is
/// missing or is not a number counts as 0.
std::vector<double> numbers_after(std::string_view text, char separator) {
    take_until(text, separator);
    std::vector<double> numbers;
    for (const std::string_view field : split(text, ','))
        numbers.push_back(leading_number(field).value_or(0));
    numbers.resize(std::max<std::size_t>(numbers.size(), 6));
    return numbers;
}

/// Removes "T3", "TOOL 3", "TOOL - 3" or "TOOL: T3" from the front.
std::optional<int> take_tool_number(std::string_view& text) {
    if (!text.starts_with('T')) return std::nullopt;
    std::string_view rest = text.substr(1);
    if (rest.starts_with("OOL"))
        rest.remove_prefix(std::min(rest.find_first_not_of(" -:#=T", 3), rest.size()));
    const std::string_view digits = rest.substr(0, rest.find_first_not_of("0123456789"));
    const std::optional<double> number = parse_number(digits);
    rest.remove_prefix(digits.size());
    if (!number || *number > max_tool_number ||
        (!rest.empty() && std::string_view(" |:=-,").find(rest[0]) == std::string_view::npos)) {
        return std::nullopt;
    }
    text = rest;
    return static_cast<int>(*number);
}

/// Fusion writes "D=6.35 CR=0. TAPER=45DEG - ZMIN=-1 - CHAMFER MILL". The taper of a mill is per
/// side, and that of a drill is its whole point.
Tool fusion_tool(std::string_view text, double diameter) {
    const std::string_view kind = text.substr(text.rfind(" - ") + 1);
    const double taper = value_after(text, "TAPER=").value_or(0);
    Tool tool;
    tool.diameter = diameter;
    set_shape_from_name(tool, kind);
    if (tool.shape == ToolShape::cone && taper > 0) {
        tool.tip_angle_deg = kind.find("MILL") != std::string_view::npos ? 2 * taper : taper;
    } else if (tool.shape == ToolShape::flat) {
        round_corner(tool, value_after(text, "CR=").value_or(0));
        if (kind.find("TAPERED") != std::string_view::npos) tool.taper_deg = taper;
    }
    return tool;
}

/// CutViewer's TOOL/MILL has a diameter, a corner radius, a height and a taper. Its other tools
/// have a diameter and the angle of their point.
Tool cut_viewer_tool(std::string_view text) {
    const std::vector<double> sizes = numbers_after(text, ',');
    Tool tool;
    tool.diameter = sizes[0];
    if (text.starts_with("TOOL/MILL")) {
        round_corner(tool, sizes[1]);
        tool.taper_deg = sizes[3];
        if (sizes[3] > 0 && sizes[2] > 0) tool.flute_length = sizes[2];
    } else if (sizes[1] > 0 && sizes[1] < 180) {
        tool.shape = ToolShape::cone;
        tool.tip_angle_deg = sizes[1];
    }
    return tool;
}

}  // namespace

void CamComments::read(std::string_view comment, const Location& where) {
    if (comment.size() > max_comment_length) return;
    const std::string capitals = upper(trimmed(comment));
    std::string_view text = capitals;
    if (text.starts_with("TOOL/")) {
        crib_.suggest({cut_viewer_tool(text), {}, where}, true);
    } else if (text.starts_with("STOCK")) {
        read_stock(text, where);
    } else if (const std::optional<int> number = take_tool_number(text)) {
        read_numbered_tool(*number, text, where);
    } else if (std::optional<ToolGuess> guess = tool_from_comment(text)) {
        guess->source = where;
        crib_.suggest(*guess, false);
    }
}

void CamComments::read_numbered_tool(int number, std::string_view rest, const Location& where) {
    if (const std::optional<double> diameter = value_after(rest, " D=")) {
        return crib_.describe_tool(number, {fusion_tool(rest, *diameter), {}, where});
    }
    // Mastercam ends with "DIA. - .5", and CamBam has nothing but ": 3.175".
    std::optional<double> diameter = value_after(rest, "DIA. -");
    if (!diameter && trimmed(rest).starts_with(':'))
        diameter = parse_number(trimmed(trimmed(rest).substr(1)));
    std::optional<ToolGuess> guess = tool_from_name(rest);
    if (diameter) {
        guess = ToolGuess();
        guess->tool.diameter = *diameter;
        set_shape_from_name(guess->tool, rest);
    }
    if (!guess) return;
    guess->source = where;
    crib_.describe_tool(number, *guess);
}

void CamComments::read_stock(std::string_view text, const Location& where) {
    const auto point_after = [&](char separator, std::size_t first) {
        return Vec3(&numbers_after(text, separator)[first]);
    };
    if (text.starts_with("STOCKMIN:")) {
        stock_min_ = point_after(':', 0);
    } else if (text.starts_with("STOCKMAX:") && stock_min_) {
        box_ = Box(*stock_min_, point_after(':', 0));
        if (is_letter(text.back())) box_units_ = text.ends_with("MM") ? Units::mm : Units::inch;
        box_source_ = where;
    } else if (text.starts_with("STOCK/BLOCK") && !box_) {
        // It has three sizes, and then the program's zero as seen from the block's lowest corner.
        box_ = Box(Vec3::Zero() - point_after(',', 3), point_after(',', 0) - point_after(',', 3));
        box_source_ = where;
    }
}

void CamComments::finish(Units units, const Frame& part_from_work) {
    if (!box_ || stock_.box) return;
    const double scale = mm_per(box_units_.value_or(units));
    const Box box(scale * box_->min(), scale * box_->max());
    if (validate(Stock(box))) return;
    stock_ = {box.transformed(part_from_work), {}, box_source_};
}

}  // namespace millfield::gcode
