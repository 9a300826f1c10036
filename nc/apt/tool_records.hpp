#pragma once

// The records that load a tool and those that describe one. A description may come before or after
// the record that loads its tool, so the two are paired only at the next move.

#include <map>
#include <optional>
#include <string>

#include "nc/apt/record.hpp"
#include "nc/control/controller.hpp"

namespace millfield::apt {

class ToolRecords {
public:
    explicit ToolRecords(Controller& controller) : controller_(controller) {}

    /// Runs a record that is about tools. Returns false for any other.
    bool run(const Record& record);
    /// Gives the last description to the tool in the spindle. Call it before that tool is used.
    void apply_description();

private:
    Controller& controller_;
    std::optional<ToolGuess> description_;
    /// NX names its tools, and need not number them. They count from 1 in the order that they come.
    std::map<std::string, int> numbers_by_name_;
};

}  // namespace millfield::apt
