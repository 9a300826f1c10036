#pragma once

// The text that gives one line new feeds, in either language.

#include <optional>

#include "core/model/toolpath.hpp"

#include "core/support/source_text.hpp"
#include "nc/control/transcript.hpp"

namespace millfield {

/// A program of a job, as it was read.
class Script {
public:
    explicit Script(SourceText file) : file_(std::move(file)) {}

    [[nodiscard]] const SourceText& file() const { return file_; }

    /// Counted from 1, and without its end.
    [[nodiscard]] std::string_view line(std::uint32_t number) const { return file_.line(number); }
    /// Puts `text` in the place of `old`, which is a part of one of these lines.
    [[nodiscard]] TextEdit replacing(std::string_view old, std::string text) const;
    [[nodiscard]] TextEdit inserting(const char* at, std::string text) const {
        return replacing({at, at}, std::move(text));
    }

private:
    SourceText file_;
};

struct Redraft {
    struct Piece {
        /// As a fraction of the move.
        double until = 1;
        /// The number to write, unless the feed in force is right.
        std::optional<double> feed;
    };

    std::uint32_t line = 0;
    std::size_t move = 0;
    std::vector<Piece> pieces;
    /// The program's own feed, if a later line needs that back.
    std::optional<double> restored;
};

/// With a point, which some controls need, and no zeros at the end.
[[nodiscard]] std::string decimal_text(double value, int decimals);
[[nodiscard]] std::string feed_text(double feed);

/// The fewest decimals of a new point: those that every control takes.
[[nodiscard]] constexpr int least_decimals(Units units) {
    return units == Units::inch ? 4 : 3;
}

/// The line itself becomes the first piece, and keeps its number, its codes and its comments.
void redraft_gcode(const Script& script, const LineUse& use, const Redraft& redraft,
                   bool implied_point, std::vector<TextEdit>& splices);

/// The move's own records become the last piece.
void redraft_apt(const Script& script, const LineUse& use, const Redraft& redraft,
                 const Toolpath& path, const Frame& part_from_work, std::vector<TextEdit>& splices);

}  // namespace millfield
