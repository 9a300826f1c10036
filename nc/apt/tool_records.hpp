#pragma once

#include "nc/apt/record.hpp"
#include "nc/control/tool_crib.hpp"

namespace millfield::apt {

/// Pairs the records that load a tool with those that describe one, which may come before or after.
class Tooling {
public:
    explicit Tooling(const ReadContext& reading) : crib_(reading) {}

    /// Returns whether the record is one about tools.
    bool run(const Record& record, const Location& where, Units units);

    /// Gives the setting its tool and cutter.
    void prepare(MoveSetting& setting, bool feeds, Units units);
    /// Throws ParseError if nothing says.
    [[nodiscard]] double radius(Units units);

private:
    [[nodiscard]] int number();

    ToolCrib crib_;
    std::optional<int> loaded_;
    /// What has been said since the last move.
    std::optional<ToolGuess> described_;
    /// NX names its tools, and need not number them.
    std::map<std::string, int> numbers_by_name_;
};

}  // namespace millfield::apt
