#pragma once

// How new feeds become text. nc/rewrite decides on a FeedChange for a line, and the language's
// FeedWriter turns that into edits of the program.

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/toolpath.hpp"
#include "core/model/units.hpp"
#include "core/support/source_text.hpp"

namespace millfield {

/// New feeds for the move that one line makes. The feeds are in the line's own unit and feed mode.
struct FeedChange {
    struct Piece {
        /// Where the piece ends, as a fraction of the move. The last ends at 1.
        double until = 1;
        /// The feed to write, unless the one in force is right.
        std::optional<double> feed{};
    };

    std::uint32_t line = 0;
    /// The move's index in the toolpath.
    std::size_t move = 0;
    /// The unit in force on the line.
    Units units = Units::mm;
    /// The line is split if there is more than one.
    std::vector<Piece> pieces{};
    /// The program's own feed, if it must be put back in force after the move.
    std::optional<double> restored_feed{};
};

/// Writes feeds into one program. It keeps whatever its language needs to know of each line.
class FeedWriter {
public:
    virtual ~FeedWriter() = default;

    /// Appends the edits that make `change`. `path` is that of the job as it was read.
    virtual void write(const FeedChange& change, const Toolpath& path,
                       std::vector<TextEdit>& edits) const = 0;
};

/// The edit that puts `text` in the place of `old`, which is a view into `source`.
[[nodiscard]] TextEdit replacement(const SourceText& source, std::string_view old,
                                   std::string text);
/// The edit that puts `text` before the character `at` of `source`.
[[nodiscard]] TextEdit insertion(const SourceText& source, const char* at, std::string text);

/// A number with a decimal point, which some controls need, and with no zeros at its end.
[[nodiscard]] std::string decimal_text(double value, int max_decimals);
/// A feed, which must be positive, likewise.
[[nodiscard]] std::string feed_text(double feed);

}  // namespace millfield
