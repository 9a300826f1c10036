#include <fmt/core.h>

#include "core/support/text.hpp"
#include "nc/apt/record.hpp"
#include "nc/rewrite/redraft.hpp"

namespace millfield {
namespace {

/// A postprocessor rounds these again.
constexpr int point_decimals = 6;
constexpr int axis_decimals = 9;

/// Without its comment, or the blanks before that.
std::string_view statement_of(std::string_view line) {
    line = line.substr(0, line.find("$$"));
    while (!line.empty() && is_blank(line.back())) line.remove_suffix(1);
    return line;
}

std::string_view number_of_fedrat(std::string_view statement) {
    for (std::string_view rest = statement; !rest.empty();) {
        if (const std::string_view field = apt::take_field(rest); parse_number(field)) return field;
    }
    return statement.substr(statement.size());
}

std::string fedrat_like(std::string_view statement, double feed) {
    const std::string_view number = number_of_fedrat(statement);
    return std::string(statement).replace(number.data() - statement.data(), number.size(),
                                          feed_text(feed));
}

std::string numbers_text(const Vec3& vector, int decimals) {
    return fmt::format("{},{},{}", decimal_text(vector.x(), decimals),
                       decimal_text(vector.y(), decimals), decimal_text(vector.z(), decimals));
}

/// The lines from `first` up to, and without, `last`.
std::string copy_of_records(const Script& script, std::uint32_t first, std::uint32_t last) {
    std::string text;
    for (std::uint32_t line = first; line < last; ++line) {
        const std::string_view statement = statement_of(script.line(line));
        if (!statement.empty()) text.append(statement) += '\n';
    }
    return text;
}

/// In the manner of `model`, a GOTO that has the tool's axis if that is wanted.
std::string goto_like(std::string_view model, const Vec3& tip, const Vec3& axis) {
    const std::size_t numbers =
        std::min(model.find_first_not_of(" \t", model.find('/') + 1), model.size());
    const bool has_head = model.find('/') != std::string_view::npos;
    std::string text(has_head ? model.substr(0, numbers) : "GOTO/");
    text += numbers_text(tip, point_decimals);
    if (std::ranges::count(model, ',') > 2) text.append(",") += numbers_text(axis, axis_decimals);
    return text + '\n';
}

}  // namespace

void redraft_apt(const Script& script, const LineUse& use, const Redraft& redraft,
                 const Toolpath& path, const Frame& part_from_work,
                 std::vector<TextEdit>& splices) {
    const std::string_view fedrat = statement_of(script.line(use.apt.fedrat));
    std::string added;
    for (const Redraft::Piece& piece : redraft.pieces) {
        if (piece.feed && &piece == redraft.pieces.data() && use.apt.follows_fedrat) {
            splices.push_back(script.replacing(number_of_fedrat(fedrat), feed_text(*piece.feed)));
        } else if (piece.feed) {
            added += fedrat_like(fedrat, *piece.feed) + '\n';
        }
        if (piece.until == 1) break;
        const Pose pose = path.pose_of(redraft.move, piece.until);
        const Frame work_from_part = part_from_work.inverse();
        added += copy_of_records(script, use.apt.first, redraft.line);
        added += goto_like(copy_of_records(script, redraft.line, use.apt.last + 1),
                           work_from_part * pose.tip / mm_per(use.feed.units),
                           work_from_part.linear() * pose.axis);
    }
    if (!added.empty())
        splices.push_back(script.replacing(script.line(use.apt.first).substr(0, 0), added));
    if (!redraft.restored) return;
    const std::string_view last = script.line(use.apt.last);
    splices.push_back(
        script.inserting(last.data() + last.size(), '\n' + fedrat_like(fedrat, *redraft.restored)));
}

}  // namespace millfield
