#include "nc/apt/tool_records.hpp"

#include "core/support/parse_error.hpp"
#include "nc/apt/cutters.hpp"

namespace millfield::apt {
namespace {

int tool_number_in(const Record& record) {
    record.require_numbers(1);
    const double number = record.numbers[0];
    if (is_tool_number(number)) return static_cast<int>(number);
    throw ParseError("a tool's number must be a whole number from 0 to {}", max_tool_number);
}

}  // namespace

bool ToolRecords::run(const Record& record) {
    const std::string_view major = record.major;
    if (major == "CUTTER" || major == "TLDATA") {
        if (major == "CUTTER" && record.numbers.empty()) return true;
        const std::optional<Tool> tool =
            major == "CUTTER" ? tool_of_cutter(record) : tool_of_tldata(record);
        if (tool) description_ = {*tool, controller_.units(), controller_.location()};
    } else if (major == "LOADTL" || major == "TOOLNO" || (major == "LOAD" && record.has("TOOL"))) {
        controller_.load_tool(tool_number_in(record));
    } else if (major == "TOOL PATH" && !record.fields.empty()) {
        const std::string name(record.text.substr(record.text.rfind(',') + 1));
        const int next_number = static_cast<int>(numbers_by_name_.size()) + 1;
        controller_.load_tool(numbers_by_name_.try_emplace(name, next_number).first->second);
    } else {
        return false;
    }
    return true;
}

void ToolRecords::apply_description() {
    if (description_) controller_.crib().describe_tool(controller_.tool_number(), *description_);
    description_.reset();
}

}  // namespace millfield::apt
