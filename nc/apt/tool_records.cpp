#include "nc/apt/tool_records.hpp"

#include "core/support/parse_error.hpp"
#include "nc/apt/cutters.hpp"

namespace millfield::apt {
namespace {

int tool_number_in(const Record& record) {
    record.require(1);
    const double number = record.numbers[0];
    if (is_tool_number(number)) return static_cast<int>(number);
    throw ParseError("a tool's number must be a whole number from 0 to {}", max_tool_number);
}

}  // namespace

bool Tooling::run(const Record& record, const Location& where, Units units) {
    const std::string_view major = record.major;
    if (major == "CUTTER" && !record.numbers.empty()) {
        described_ = {tool_of_cutter(record), units, where};
    } else if (major == "TLDATA") {
        if (const std::optional<Tool> tool = tool_of_tldata(record))
            described_ = {*tool, units, where};
    } else if (major == "LOADTL" || major == "TOOLNO" || (major == "LOAD" && record.has("TOOL"))) {
        loaded_ = tool_number_in(record);
    } else if (major == "TOOL PATH" && !record.fields.empty()) {
        const int fresh = static_cast<int>(numbers_by_name_.size()) + 1;
        loaded_ =
            numbers_by_name_
                .try_emplace(std::string(record.text.substr(record.text.rfind(',') + 1)), fresh)
                .first->second;
    } else {
        return major == "CUTTER";
    }
    return true;
}

int Tooling::number() {
    const int number = loaded_.value_or(crib_.first_number());
    if (described_) crib_.learn(number, *described_);
    described_.reset();
    return number;
}

void Tooling::prepare(MoveSetting& setting, bool feeds, Units units) {
    setting.tool = number();
    setting.cutter = crib_.cutter_for(setting.tool, feeds, units);
}

double Tooling::radius(Units units) {
    if (const std::optional<Tool> tool = crib_.tool(number(), units)) return tool->diameter / 2;
    throw ParseError(
        "the diameter of tool {0} is needed here; add an option such as --tool {0}=flat:6",
        number());
}

}  // namespace millfield::apt
